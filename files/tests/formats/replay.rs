//! A replay that comes as a stream.

use tftgen_constraints::internal::{ReplayAnswer, ReplayReader, ReplayStep};

#[test]
fn a_replay_is_read_a_line_at_a_time() {
    let mut reader = ReplayReader::new("input", 8);
    assert_eq!(reader.line(b"C 0A\r\n").unwrap(), [ReplayStep::Command(0x0A)]);
    assert_eq!(reader.line(b"").unwrap(), []);
    let read = ReplayStep::Read { answer: ReplayAnswer::Printed, line: 3, is_last: true };
    assert_eq!(reader.line(b"R ?").unwrap(), [read]);
    (0..2).for_each(|_| drop(reader.line(b"W 50000").unwrap()));
    assert!(reader.line(b"D 100").unwrap_err().to_string().starts_with("input, line 6"));
}
