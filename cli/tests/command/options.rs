//! Each option's flag, project key, template line and row of the manual agree.

use super::Desk;
use tftgen_constraints::internal::DesignOption;
use tftgen_constraints::{Host, HostPort, Options, Project};

const MANUAL: &str = include_str!("../../../docs/commands.md");

#[test]
fn the_manual_has_a_row_for_each_option_and_no_other() {
    let table = MANUAL.split("## Design options").nth(1).unwrap().split("\n## ").next().unwrap();
    let first_cells = table.lines().filter_map(|row| row.strip_prefix("| ")?.split(" |").next());
    let mut listed: Vec<&str> = first_cells
        .flat_map(|cell| cell.split("`--").skip(1))
        .filter_map(|flag| flag.split(['`', ' ']).next())
        .collect();
    let mut declared: Vec<String> = DesignOption::all().iter().map(DesignOption::flag).collect();
    declared.extend(["board", "pin"].map(str::to_owned));
    listed.sort_unstable();
    declared.sort_unstable();
    assert_eq!(listed, declared);
}

#[test]
fn each_example_of_the_template_sets_its_option() {
    let desk = Desk::new();
    desk.run("init");
    let template = desk.read("tftgen.toml");
    let read = |text: &str| Project::parse("tftgen.toml", text.as_bytes()).unwrap().options;
    for option in DesignOption::all() {
        let line = format!("\n{} = ", option.key);
        let edited = template.replace(&line.replace('\n', "\n# "), &line);
        assert_ne!(read(&edited), read(&template), "{}", option.key);
    }
}

#[test]
fn a_released_host_is_read_into_the_released_field_and_wins_there() {
    let read = Project::parse("tftgen.toml", b"host = 'serial'").unwrap().options;
    assert_eq!((read.host, read.host_port), (Some(Host::Serial), None));
    let mut options = Options::default();
    options.host_port = Some(HostPort::Serial);
    assert_eq!(options.chosen_host(), Some(HostPort::Serial));
    options.host = Some(Host::M6800x8);
    assert_eq!(options.chosen_host(), Some(HostPort::M6800x8));
}

#[test]
fn a_block_needs_no_pins() {
    let desk = Desk::new();
    desk.refuses("check umsh-8253md --board icebreaker", &["pins"]);
    let verilog = desk.run("verilog umsh-8253md --board icebreaker --block timing");
    assert!(verilog.contains("module tftgen_timing("));
}

#[test]
fn a_value_that_names_another_option_points_to_it() {
    let refusal = Desk::new().command("check umsh-8253md --store psram").assert().code(2);
    let message = String::from_utf8_lossy(&refusal.get_output().stderr);
    assert!(
        message.contains("`--psram` is an option") && !message.contains("'spram'"),
        "{message}"
    );
}
