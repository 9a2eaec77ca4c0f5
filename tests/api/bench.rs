use crate::harness::run;

fn bench(arguments: &str, files: &[&str]) -> (String, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let output =
        run(&[&["bench"], &arguments.split(' ').collect::<Vec<_>>()[..], &["-o", folder.path().to_str().unwrap()]]
            .concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let read = |name: &&str| String::from_utf8_lossy(&std::fs::read(folder.path().join(name)).unwrap()).into_owned();
    (String::from_utf8(output.stdout).unwrap(), files.iter().map(read).collect())
}

#[test]
fn the_spread_of_a_job_shows_what_its_weights_do() {
    let mean_flows = |weight| {
        let job = format!("spread --ruleset flow --unique false --count 30 --weight straight={weight}");
        let (table, files) = bench(&job, &["spread.csv", "corner.svg", "tsne.svg"]);
        assert!(
            files[0].starts_with("series,level,longest,")
                && files[1].contains("std_dev")
                && files[2].contains("<circle")
        );
        let counts = files[0].lines().skip(1).map(|line| line.rsplit(',').next().unwrap().parse::<f64>().unwrap());
        let mean = counts.sum::<f64>() / 30.0;
        assert!(table.contains(&format!("| flow_count | {mean:.2} |")), "{table}");
        mean
    };
    assert!(mean_flows(1) > 2.0 * mean_flows(50));
    assert_eq!(run(&["bench", "spread", "--ruleset", "maze"]).status.code(), Some(2));
}

#[test]
fn the_arena_methods_are_tabled_and_plotted() {
    let (table, files) = bench("arena --runs 2 --epochs 3", &["arena-curves.svg"]);
    assert!(table.contains("| `wfc_only` | 1.32 | 1.") && files[0].contains("no_reencode"), "{table}");
}
