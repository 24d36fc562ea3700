//! `tumbler cycles`

mod args;
mod experiment;
mod runs;
mod seeds;
mod shortest;
mod tally;

use anyhow::Result;

pub use self::args::Args;
use self::experiment::Experiment;
use self::runs::write_with_runs;
use self::shortest::ShortestCycle;
use self::tally::Tally;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::ui::report;

pub fn run(args: &Args) -> Result<()> {
    let mut in_use = FilesInUse::default();
    let experiment = Experiment::new(args, &mut in_use)?;
    let mut output = Output::stdout(&in_use)?;
    let fates = experiment.run_trials()?;

    let tally = Tally::new(&fates);
    let shortest = ShortestCycle::among(&fates, &experiment.seeds)?;
    if args.json {
        let mut results = tally.add_to(experiment.json());
        results["shortest_cycle_seed"] = shortest.map(|cycle| cycle.seed).into();
        write_with_runs(&results, &fates, &experiment.seeds, args.max_blocks, &mut output)?;
        return output.finish();
    }
    output.put(format!("{}\n\n{}\n", experiment.heading(), tally.text(args.max_blocks)))?;
    output.finish()?;
    if let Some(cycle) = shortest {
        report::note(cycle.how_to_see(&experiment.keystream_options(), experiment.size()));
    }
    Ok(())
}
