extern crate verilated;
