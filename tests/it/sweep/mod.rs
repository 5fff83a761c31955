//! `fiberplan sweep` through the real binary.

mod racing;
mod running;
mod slices;
mod stored;
mod studies;

use std::collections::HashMap;

use crate::common::Folder;

/// 2 configurations × 2 instances × 2 seeds.
const SWEEP: &str = "\
instances = ['nets']
seeds = 2
[fixed]
iterations = 50
[vary]
estimate_weight = [1.0, 2.0]
";

impl Folder {
    /// A folder with `sweep.toml`, and two tiny instances in `nets`.
    fn with_sweep() -> Self {
        let folder = Self::with(&[("sweep.toml", SWEEP)]);
        std::fs::create_dir(folder.path("nets")).unwrap();
        folder.generate("a", 1);
        folder.generate("b", 2);
        folder
    }

    fn generate(&self, name: &str, seed: u32) {
        self.run(&format!("generate --nodes 10 --channels 4 --seed {seed} -o nets/{name}.txt"))
            .exits(0);
    }

    /// Runs the sweep into `out`, which must take `runs` runs.
    #[track_caller]
    fn sweep_takes(&self, runs: usize) {
        self.run("sweep sweep.toml -o out").exits(0).says(&format!("runs to do: {runs},"));
    }

    fn rows(&self, name: &str) -> Vec<HashMap<String, String>> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }
}
