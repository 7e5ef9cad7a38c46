//! Each check of the virtual devices, shown to fail on a planted fault and to pass without it.
//! The waveforms are drawn here from the datasheets, with no gateware.

mod bus_panel;
mod rgb_panel;
mod sram;
