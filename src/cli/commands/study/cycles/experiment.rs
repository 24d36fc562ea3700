//! The trials that `cycles` is asked for: running them, and describing them.

use anyhow::Result;
use serde_json::{Value, json};
use tumbler_cipher::Op;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::counts::{LEAST_DEFAULT_INITIAL, initial_count};
use tumbler_cipher::internal::cycles::{Fate, fate};
use tumbler_cipher::internal::decompose::decompose;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::Table;

use super::args::Args;
use super::seeds::Seeds;
use crate::cli::args::options::op_name;
use crate::cli::commands::study::iv;
use crate::cli::commands::study::options::variant;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::os::par_map;
use crate::cli::ui::progress::Progress;
use crate::cli::ui::work::Counter;

/// The cipher and the seeds that the arguments ask for.
pub struct Experiment<'a> {
    args: &'a Args,
    table: Table,
    pub seeds: Seeds,
    iv: Vec<u8>,
    initial_count: usize,
}

impl<'a> Experiment<'a> {
    pub fn new(args: &'a Args, in_use: &mut FilesInUse) -> Result<Self> {
        let iv = iv::parse(args.iv.as_deref())?.to_vec();
        let table = args.table.load(in_use)?;
        let size = table.ring().size();
        let (seeds, initial_count) = if let Some(text) = &args.seed {
            let seed = args.notation.parse_option("cycles", text)?;
            let count = args.notation.try_seed(&seed, text, |seed| {
                let count = initial_count(seed, size, args.initial_tumblers)?;
                decompose(seed, count, size.bits()).map(|_| count)
            })?;
            (Seeds::Given(seed), count)
        } else {
            let count = args.initial_tumblers.unwrap_or(LEAST_DEFAULT_INITIAL);
            (Seeds::Drawn { trials: args.trials, size, initial_count: count }, count)
        };
        let experiment = Self { args, table, seeds, iv, initial_count };
        // Bad settings would fail every trial alike, so the first trial checks them for all.
        let first = experiment.start(0)?;
        iv::warn_if_partly_unused(&experiment.iv, &first, args.variant.oscillator);
        Ok(experiment)
    }

    pub fn size(&self) -> RingSize {
        self.table.ring().size()
    }

    fn start(&self, trial: usize) -> Result<Generator, CipherError> {
        let settings = Settings {
            variant: variant(&self.args.variant),
            initial_count: Some(self.initial_count),
            loop_count: Some(self.args.tumblers),
        };
        let seed = self.seeds.of_trial(trial)?;
        Generator::new(Kernel::chosen(), &self.table, &seed, &self.iv, settings)
    }

    pub fn run_trials(&self) -> Result<Vec<Fate>, CipherError> {
        let trials = self.seeds.trials();
        let done = Counter::default();
        let _bar = Progress::items("trials", trials.into(), done.clone());
        let fates = par_map(trials as usize, self.args.threads.count(), |trial| {
            let fate = fate(&self.start(trial)?, self.args.max_blocks);
            done.add(1);
            Ok(fate)
        });
        fates.into_iter().collect()
    }

    /// The JSON fields that describe the experiment.
    pub fn json(&self) -> Value {
        let variant = variant(&self.args.variant);
        json!({
            "table_size": self.size().bits(),
            "table_seed": self.args.table.seed(),
            "tumblers": self.args.tumblers,
            "initial_tumblers": self.initial_count,
            "op": op_name(variant.op),
            "oscillator": variant.oscillator,
            "extra_churn": variant.extra_churn,
            "iv": hex::encode(&self.iv),
            "trials": self.seeds.trials(),
            "max_blocks": self.args.max_blocks,
        })
    }

    /// The line that describes the experiment.
    pub fn heading(&self) -> String {
        let variant = variant(&self.args.variant);
        let seeds = match self.seeds {
            Seeds::Given(_) => "one seed".into(),
            Seeds::Drawn { trials, .. } => format!("{trials} trials"),
        };
        let mut counts = format!("{} tumblers", self.args.tumblers);
        if self.args.initial_tumblers.is_some() || self.initial_count != LEAST_DEFAULT_INITIAL {
            counts += &format!(" ({} initial)", self.initial_count);
        }
        format!(
            "{seeds}: table of {} bits, {counts}, {}{}{}; a block is {} bits",
            self.size().bits(),
            op_name(variant.op),
            if variant.oscillator { ", oscillator" } else { "" },
            if variant.extra_churn { ", extra churn" } else { "" },
            self.size().bits() / 2,
        )
    }

    /// The options that give `keystream` the cipher of these trials.
    pub fn keystream_options(&self) -> String {
        let variant = variant(&self.args.variant);
        let options = [
            Some(format!("--table-size {} --tumblers {}", self.size().bits(), self.args.tumblers)),
            self.args.initial_tumblers.map(|count| format!("--initial-tumblers {count}")),
            self.args.table.option(),
            (!self.iv.is_empty()).then(|| format!("--iv {}", hex::encode(&self.iv))),
            (variant.op != Op::default()).then(|| format!("--op {}", op_name(variant.op))),
            variant.oscillator.then(|| "--oscillator".into()),
            variant.extra_churn.then(|| "--extra-churn".into()),
        ];
        options.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
