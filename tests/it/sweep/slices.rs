use super::SWEEP;
use crate::common::Folder;

#[test]
fn slices_give_the_ranking_of_the_whole() {
    let folder = Folder::with_sweep();
    folder.sweep_takes(8);
    for slice in 1..=3 {
        folder.run(&format!("sweep sweep.toml -o part{slice} --shard {slice}/3")).exits(0);
        folder.run(&format!("sweep sweep.toml -o shared --shard {slice}/3")).exits(0);
    }
    let sizes = [1, 2, 3].map(|slice| folder.rows(&format!("part{slice}/runs.csv")).len());
    assert_eq!(sizes, [4, 2, 2]);
    assert_eq!(folder.run("sweep --merge part1 part2 part3 -o merged").exits(0).stderr, "");
    for results in ["merged", "shared"] {
        for file in ["ranking.txt", "ranking.svg", "winner.toml"] {
            assert_eq!(
                folder.read(&format!("{results}/{file}")),
                folder.read(&format!("out/{file}"))
            );
        }
    }
}

#[test]
fn any_slices_rank_and_a_missing_one_is_named_and_can_be_made_up() {
    let folder = Folder::with_sweep();
    folder.run("sweep sweep.toml -o part1 --shard 1/3").exits(0);
    folder.run("sweep sweep.toml -o part2 --shard 2/3").exits(0);
    folder.run("sweep sweep.toml -o part3 --shard 3/3").exits(0);
    for parts in ["part1", "part2", "part3", "part1 part3", "part3 part2"] {
        let merged = parts.replace(' ', "-");
        folder.run(&format!("sweep --merge {parts} -o all-{merged}")).exits(0).says("are missing");
        assert_eq!(folder.rows(&format!("all-{merged}/ranking.csv")).len(), 2);
    }
    let missing = "2 of 8 runs are missing, from --shard 3/3: on nets/b.txt, seed 2.";
    folder.run("sweep --merge part1 part2 -o out").exits(0).says(missing);
    assert!(folder.read("out/ranking.txt").contains("provisional"));
    folder.sweep_takes(2);
}

#[test]
fn slices_of_different_sweeps_do_not_mix() {
    let folder = Folder::with_sweep();
    folder.run("sweep sweep.toml -o old --shard 1/2").exits(0);
    folder.write("sweep.toml", SWEEP.replace("50", "60"));
    folder.sweep_takes(8);
    folder.run("sweep --merge old out -o all").exits(2).says("differ");
    folder.run("sweep --merge nets -o all").exits(2).says("no manifest.toml");
    folder.run("sweep sweep.toml --merge old -o all").exits(2).says("no finished run");
    folder.run("sweep sweep.toml --merge old out -o all").exits(0);
    assert_eq!(folder.read("all/runs.csv"), folder.read("out/runs.csv"));
}
