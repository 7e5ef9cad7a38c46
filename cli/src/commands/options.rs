//! The design options as flags.

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Arg, ArgAction, ArgMatches, Command};
use std::ffi::OsString;
use tftgen_constraints::internal::{Arity, DesignOption};
use tftgen_constraints::{Options, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Design")]
pub struct OptionArgs {
    /// A built-in board's name, or a board file [default: alchitry-cu]
    #[arg(long)]
    pub board: Option<String>,
    #[command(flatten)]
    given: Given,
    /// Put a signal on a header pin of your choice, as in CLK=A2
    #[arg(long, value_name = "SIGNAL=PIN", value_parser = parse_pin)]
    pin: Vec<(String, String)>,
}

fn parse_pin(text: &str) -> std::result::Result<(String, String), &'static str> {
    let (signal, header) = text.split_once('=').ok_or("write it like CLK=A2")?;
    Ok((signal.trim().to_owned(), header.trim().to_owned()))
}

/// A value that names another option points to that option, and not to a value that looks like it.
pub fn with_advice(mut error: clap::Error) -> clap::Error {
    let value = error.get(ContextKind::InvalidValue).map(|value| value.to_string().to_lowercase());
    if let Some(option) =
        DesignOption::all().into_iter().find(|option| Some(option.flag()) == value)
    {
        let tip = format!("`--{}` is an option of its own", option.flag());
        error.remove(ContextKind::SuggestedValue);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

impl OptionArgs {
    /// `base`, with whatever the command line gives in its place.
    pub fn over(&self, mut base: Options) -> Result<Options> {
        base.give_way_to(&self.given.over(Options::default())?);
        base.pins.retain(|(signal, _)| {
            !self.pin.iter().any(|(given, _)| given.eq_ignore_ascii_case(signal))
        });
        base.pins.extend(self.pin.iter().cloned());
        self.given.over(base)
    }
}

/// Each option that is on the command line, with its words.
struct Given(Vec<(DesignOption, Vec<OsString>)>);

impl Given {
    fn over(&self, mut base: Options) -> Result<Options> {
        self.0.iter().try_for_each(|(option, words)| (option.parse)(&mut base, words))?;
        Ok(base)
    }
}

fn flag(option: DesignOption) -> Arg {
    let flag = Arg::new(option.key).long(option.flag()).help(option.help);
    let flag = match option.arity {
        Arity::Switch => return flag.action(ArgAction::SetTrue),
        Arity::One => flag.value_name(option.value_name),
        Arity::Many => flag.value_name(option.value_name).action(ArgAction::Append),
    };
    if option.names.is_empty() {
        // Tried here, so that a bad value is wrong usage.
        let try_out = move |word| (option.parse)(&mut Options::default(), &[word]);
        return flag.value_parser(OsStringValueParser::new().try_map(try_out));
    }
    let commas = (option.arity == Arity::Many).then_some(',');
    flag.ignore_case(true)
        .value_delimiter(commas)
        .value_parser(PossibleValuesParser::new(option.names))
}

impl clap::Args for Given {
    fn augment_args(command: Command) -> Command {
        command.args(DesignOption::all().into_iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = DesignOption::all().into_iter().filter_map(|option| {
            let words = matches.get_raw(option.key)?.map(OsString::from).collect();
            (option.arity != Arity::Switch || matches.get_flag(option.key))
                .then_some((option, words))
        });
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}
