//! `--console` through the commands, and real programs through `tftgen console`.

use super::Desk;
use super::running::{PATIENCE, Running};
use serialport::{SerialPort, TTYPort};
use std::io::{Read, Write};
use std::process::Command;
use std::time::{Duration, Instant};
use tftgen_tests::designs::{SMALL_PANEL, built_in, frame, panel, plan, replaced};
use tftgen_tests::reference::console::{ReferenceConsole, is_obeyed};
use tftgen_tests::terminal::Terminals;
use tftgen_tests::{seeded, terminal, traffic};

const CONSOLE: &str = "--host serial --console";

fn replay_of(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("D {byte:02X}\n")).collect()
}

#[test]
fn the_bus_panel_shows_a_log_with_bare_line_feeds() {
    let desk = Desk::new();
    let log: String = (0..25).map(|n| format!("\x1b[3{}mI\x1b[m ({n}) up\n", n % 8)).collect();
    desk.write("log.txt", replay_of(log.as_bytes()));
    desk.run(&format!("sim umsh-7511md {CONSOLE} --console-newline --replay log.txt --out ."));
    let mut reference = ReferenceConsole::new(&built_in("umsh-7511md", terminal::CONSOLE));
    reference.feed(log.replace('\n', "\r\n").as_bytes());
    assert!(reference.text().starts_with("I (6) up"));
    assert_eq!(reference.compare(&desk.picture("frame-000.png")), Ok(()));
}

#[test]
fn the_bitstream_shows_a_replay() {
    let (desk, plan) = (Desk::small(), plan(&panel(SMALL_PANEL), terminal::CONSOLE));
    let mut bytes = traffic::sequences(plan.console().unwrap(), &mut seeded(6), 60);
    // To a bridge, these two would be framing.
    bytes.extend(b"\xDB\x80 \xC0\r\n");
    desk.write("text.txt", replay_of(&bytes));
    desk.run(&format!("sim small.toml {CONSOLE} --replay text.txt --bitstream --out ."));
    let mut reference = ReferenceConsole::new(&plan);
    reference.feed(&bytes);
    assert_eq!(reference.compare(&desk.picture("frame-000.png")), Ok(()));
    assert!(desk.json("report.json")["logic_cells"].as_u64().unwrap() <= 2000);
}

#[test]
fn the_shell_runs_on_a_simulated_port_at_the_consoles_size() {
    let (desk, plan) = (Desk::small(), plan(&panel(SMALL_PANEL), terminal::CONSOLE));
    let sim = Running::start(&mut desk.process(&format!("sim small.toml {CONSOLE} --pty --out .")));
    let mut console = desk.command(&format!("console small.toml --port {}", sim.line()));
    console.env("SHELL", "sh").env("LINES", "24").env("COLUMNS", "80");
    let typed = "clear; tput setaf 12; echo $(tput cols lines colors); tput op; exit 3\n";
    console.write_stdin(typed).timeout(PATIENCE).assert().success();
    sim.signal("INT");
    sim.finish();
    let mut reference = ReferenceConsole::new(&plan);
    reference.feed(b"\x1b[94m12 5 16\x1b[m\r\n");
    assert_eq!(reference.compare(&desk.picture("frame-000.png")), Ok(()));
}

/// `tftgen console`, whose port leads to a Verilated console of 40x10 and to the reference.
struct Session {
    desk: Desk,
    terminals: Terminals,
    line: TTYPort,
    device: TTYPort,
}

impl Session {
    fn new() -> Self {
        let larger = [
            ("width = 64", "width = 160"),
            ("height = 40", "height = 60"),
            ("min = 76, typ = 84, max = 100", "typ = 180"),
            ("min = 44, typ = 48, max = 60", "typ = 68"),
        ];
        let (desk, text) = (Desk::new(), replaced(SMALL_PANEL, &larger));
        // Full-screen programs must work although the design starts with this mode.
        let options = "host = 'serial'; console = true; console_font = '4x6'; baud = 921600; \
                       console_newline = true";
        desk.write("panel.toml", &text);
        desk.write("tftgen.toml", format!("panel = 'panel.toml'\n{}", options.replace(';', "\n")));
        desk.write("text", String::from_iter((1..=30).map(|number| format!("line {number}\n"))));
        let (mut line, device) = TTYPort::pair().unwrap();
        line.set_timeout(Duration::from_millis(50)).unwrap();
        Self { desk, terminals: Terminals::new(&plan(&panel(&text), options)), line, device }
    }

    fn command(&self, program: &str) -> Command {
        let port = self.device.name().unwrap();
        let mut command = self.desk.process(&format!("console --port {port} -- {program}"));
        command.env("HOME", self.desk.path("")).env("LC_ALL", "C").env_remove("LESS");
        command
    }

    /// Types `keys`, and waits until the screen begins with `rows`, which `,` parts.
    #[track_caller]
    fn shows(&mut self, program: &mut Running, keys: &str, rows: &str) {
        program.child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        let (deadline, mut chunk) = (Instant::now() + PATIENCE / 8, [0; 4096]);
        loop {
            let length = self.line.read(&mut chunk).unwrap_or(0);
            self.terminals.host.send_serial(&chunk[..length]);
            self.terminals.reference.feed(&chunk[..length]);
            let screen = self.terminals.reference.text();
            let words = screen.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
            if length == 0 && Vec::from_iter(words).join(",").starts_with(rows) {
                return self.terminals.assert_agree_after("");
            }
            assert!(Instant::now() < deadline, "after {keys:?}, the screen is\n{screen}");
        }
    }

    fn has_color(&mut self, color: [u8; 3]) -> bool {
        frame(&mut self.terminals.host.rig).pixels().any(|pixel| pixel.0 == color)
    }
}

fn lines(numbers: impl IntoIterator<Item = u32>) -> String {
    numbers.into_iter().map(|number| format!("line {number},")).collect()
}

#[test]
fn vim_deletes_inserts_and_scrolls_in_colour() {
    let mut session = Session::new();
    let vim = &mut Running::start(&mut session.command("vim --clean -n text"));
    session.shows(vim, "", &lines(1..=9));
    session.shows(vim, "\x1b[B\x1b[Bdd", &(lines(1..=2) + &lines(4..=10)));
    session.shows(vim, "Onew\x1b", &(lines(1..=2) + "new," + &lines(4..=9)));
    session.shows(vim, "4\x05", &lines(5..=13));
    assert!(!session.has_color([0xFF, 0x55, 0x55]));
    session.shows(vim, ":hi Normal ctermbg=9\r\x19", &lines(4..=12));
    assert!(session.has_color([0xFF, 0x55, 0x55]));
}

#[test]
fn less_takes_keys_and_scrolls_both_ways() {
    let mut session = Session::new();
    let mut less = Running::start(&mut session.command("less text"));
    session.shows(&mut less, "", &(lines(1..=9) + "text"));
    session.shows(&mut less, "\x1b[6~", &lines(10..=18));
    session.shows(&mut less, "\x1b[A\x1b[A", &lines(8..=16));
    session.shows(&mut less, "q", &lines(8..=16));
    less.finish();
}

#[test]
fn tmux_scrolls_one_of_two_panes() {
    let mut session = Session::new();
    session.desk.write(".tmux.conf", "set -g default-command cat\nset -g destroy-unattached on\n");
    let tmux = &mut Running::start(&mut session.command("tmux -S socket -f .tmux.conf"));
    session.shows(tmux, "", ",,,,,,,,,[0] 0:");
    session.shows(tmux, "a\r", "a,a,");
    session.shows(tmux, "\x02%", "a │,a │,│,│,│,│,│,│,│,[0]");
    session.shows(tmux, "1\r", "a │1,a │1,│,");
    for (keys, rows) in
        [("2\r", "│2,│2,│,"), ("3\r", "│2,│2,│3,│3,│,"), ("4\r", "│2,│2,│3,│3,│4,│4,")]
    {
        session.shows(tmux, keys, &format!("a │1,a │1,{rows}"));
    }
    session.shows(tmux, "5\r", "a │2,a │2,│3,│3,│4,│4,│5,│5,│,[0]");
    assert!(session.has_color([0, 0xAA, 0]), "the status line is green");
}

#[test]
fn the_terminfo_entry_promises_only_what_the_console_obeys() {
    let desk = Desk::new();
    desk.write("entry", desk.run("console --terminfo"));
    let script = r#"tic -x -o . entry && export TERMINFO=$PWD
        for name in $(infocmp -1 $0 | sed -n '/^.\(k\|acsc\)/d; s/^.\([a-z0-9]*\)=.*/\1/p'); do
            count=$(infocmp -1 $0 | grep "^.$name=" | grep -o '%p[1-9]' | sort | tail -n 1 | tr -d %p)
            printf '%s ' $name; tput -x -T$0 $name $(seq 2 $((${count:-0} + 1))); printf '\0'
        done"#;
    let ignored = |terminal: &str| {
        let output =
            Command::new("sh").args(["-c", script, terminal]).current_dir(&desk.0).output();
        let output = String::from_utf8(output.unwrap().stdout).unwrap();
        let all = Vec::from_iter(output.split('\0').filter_map(|it| it.split_once(' ')));
        assert!(all.len() > 40, "{output}");
        Vec::from_iter(all.iter().filter(|(_, text)| !is_obeyed(text)).map(|it| it.0.to_owned()))
    };
    assert_eq!(ignored("tftgen-16color"), [""; 0]);
    let of_linux = ignored("linux");
    assert!(["il1", "dch", "smul"].iter().all(|name| of_linux.contains(&name.to_string())));
}
