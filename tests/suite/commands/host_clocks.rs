//! `sim` with the firmware's own clocks.

use super::Desk;

const SIM: &str = "sim small.toml --host 8080-8 --psram 1 --replay draw.txt --out .";

/// The steps begin on line 5.
fn desk_with(steps: &str) -> Desk {
    let desk = Desk::small();
    desk.write("draw.txt", format!("C 11\nC 29\nC 3A\nD 55\n{steps}\n"));
    desk
}

fn messages(desk: &Desk, options: &str) -> String {
    let mut command = desk.command(&format!("{SIM} {options}"));
    String::from_utf8(command.assert().success().get_output().stderr.clone()).unwrap()
}

#[test]
fn a_lost_pixel_names_its_line_and_the_cure() {
    // The whole frame, down its columns.
    let desk = desk_with(&format!(
        "C 36\nD 20\nC 2B\nD 0 0 0 3F\nC 2A\nD 0 0 0 27\nC 2C\nD{}",
        " F8 00".repeat(2560)
    ));
    let words =
        ["lost pixels: line 12:", "16 MHz", "lower the firmware's write clock to", "--psram 4"];
    desk.refuses(&format!("{SIM} --host-clock 16MHz"), &words);
    desk.refuses(
        &format!("{SIM} --host-clock 100MHz"),
        &["host clock: 100 MHz is more than the 40"],
    );
    assert!(!messages(&desk, "--host-clock 4MHz --host-read-clock 1MHz").contains("virtual host"));
}

#[test]
fn a_wrong_pixel_is_found_although_the_replay_expects_nothing() {
    let desk = desk_with("C 2C\nD F8 00\nC 2E\nR - ? ? ?");
    let words = ["wrong pixel: line 8:", "gives 00 for FC", "lower the firmware's read clock to"];
    desk.refuses(&format!("{SIM} --host-read-clock 8MHz"), &words);
    assert!(desk.run(&format!("{SIM} --host-read-clock 1MHz")).starts_with("FC 00 00\n"));

    let messages = messages(&desk, "");
    let notes = Vec::from_iter(messages.lines().filter(|line| line.contains("virtual host")));
    let words = ["it wrote at", "(--host-clock)", "with a wait of", "(--host-read-clock)"];
    assert!(notes.len() == 1 && words.iter().all(|part| notes[0].contains(part)), "{messages}");
}
