//! The `mipidsi` crate, unmodified, draws on the 4.3" panel through the Verilated bridge.
//!
//! `cargo run --release -p tftgen-tests --example mipidsi [8|16]` writes `out/mipidsi.png`.

mod firmware;
mod virtual_pins;

use firmware::{Bridge, draw_scene};
use mipidsi::Builder;
use std::cell::RefCell;
use tftgen_tests::designs::{built_in, frame, host};
use virtual_pins::Board;

fn main() -> anyhow::Result<()> {
    let is_wide = std::env::args().nth(1).is_some_and(|bits| bits == "16");
    let rig = RefCell::new(
        host(&built_in(
            "umsh-8253md",
            if is_wide { "host = '8080-16'" } else { "host = '8080-8'" },
        ))
        .rig,
    );
    let mut board = Board(&rig);

    // On a microcontroller, `board` is your HAL's pins and delay. The Cu's frame for this panel is 120x68.
    if is_wide {
        let builder = Builder::new(Bridge::<120, 68>, board.interface(board.bus16()))
            .reset_pin(board.reset_pin());
        draw_scene(&mut builder.init(&mut board).expect("the size is the model's own"))
            .expect("pins cannot fail");
    } else {
        let builder = Builder::new(Bridge::<120, 68>, board.interface(board.bus8()))
            .reset_pin(board.reset_pin());
        draw_scene(&mut builder.init(&mut board).expect("the size is the model's own"))
            .expect("pins cannot fail");
    }

    std::fs::create_dir_all("out")?;
    frame(&mut rig.borrow_mut()).save("out/mipidsi.png")?;
    println!("out/mipidsi.png shows the panel");
    Ok(())
}
