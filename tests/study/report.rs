//! The page, and the files that it is made from.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Desk, assert_holds, number, set};

/// Written by the first release. Never change these files: add a folder for each new format.
fn with_format_1() -> Desk {
    let desk = Desk::new();
    desk.write("old/results.csv", include_str!("format-1/results.csv"));
    desk.write("old/plan-first.csv", include_str!("format-1/plan-first.csv"));
    desk.write("old/peers.csv", include_str!("format-1/peers.csv"));
    desk
}

#[test]
fn results_of_format_1_open_and_fill_every_section() {
    let desk = with_format_1();
    assert!(!desk.umst("report old --out new", 0).contains("note"));
    let old = desk.rows("old");
    let new = desk.rows("new");
    assert_eq!(old.len(), new.len());
    for (old, new) in old.iter().zip(&new) {
        assert!(old.iter().all(|(column, cell)| new[column] == *cell), "{old:?} became {new:?}");
    }
    let page = desk.read("new/report.html");
    assert_eq!(page.matches("<h2").count(), 12);
    for part in ["exponent", "proven: 1.707", "LEMON Kruskal", "<td>v0.1.0 later</td>"] {
        assert_holds(&page, part);
    }
    let page = page.replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
    for part in ["http", "<script", "src=", "url(", "NaN"] {
        assert!(!page.contains(part), "the page holds {part}");
    }
}

#[test]
fn the_exponent_is_fitted_to_the_times() {
    let desk = with_format_1();
    let mut rows = desk.rows("old");
    for row in &mut rows {
        row.insert("seconds".into(), crate::number(row, "edges").powf(1.5).to_string());
    }
    desk.write_rows("new", &rows);
    desk.umst("report new", 0);
    assert_holds(&desk.read("new/report.html"), "balance, 1 thread: exponent 1.50");
}

#[test]
fn no_number_in_the_results_breaks_the_page() {
    let desk = with_format_1();
    for odd in ["0", "-1", "NaN", "inf", "1e308", "5e-324"] {
        let mut rows = desk.rows("old");
        for row in rows.iter_mut().step_by(3) {
            for column in ["seconds", "ratio", "cost", "filter_seconds", "rounds"] {
                row.insert(column.into(), odd.into());
            }
        }
        desk.write_rows("odd", &rows);
        desk.umst("report odd", 0);
        assert_holds(&desk.read("odd/report.html"), "</html>");
    }
}

#[test]
fn names_stay_text() {
    let name = "=1+1 <img src=x> \"a,b\" &amp;.txt";
    let desk = Desk::with_suite(&format!("files = ['{name}']\nwidths = [0.1, 0.5]"));
    desk.write(name, "a b 1\nb c 1.1\nc a 1.2\n");
    desk.umst("study s.toml --out a --label <b>", 0);
    assert_eq!(desk.rows("a")[0]["file"], format!("=\"{}\"", name.replace('"', "\"\"")));
    let page = desk.read("a/report.html");
    assert_holds(&page, "<figcaption>=1+1 &lt;img src=x&gt; \"a,b\" &amp;amp;.txt<");
    assert!(!page.contains("<img") && !page.contains("<b>"));
    assert_holds(&desk.umst("study s.toml --out a --label <b>", 0), "holds 4 of the 4 runs");
}

#[test]
fn faults_in_results_are_named() {
    let desk = with_format_1();
    let good = desk.read("old/results.csv");
    desk.write("newer/results.csv", &good.replace("\n1,", "\n999,"));
    assert_holds(&desk.umst("report newer", 2), "format 999 is newer");
    desk.write("damaged/results.csv", &good.replacen("false", "maybe", 1));
    assert_holds(&desk.umst("report damaged", 2), "line: 2");
    desk.write("empty/notes.txt", "");
    assert_holds(&desk.umst("report empty", 2), "holds no results");
    assert_holds(&desk.umst("report absent", 2), "give the folder of a study");
}

/// The stored default study, with each run's time set by `time`.
fn default_study(time: impl Fn(usize, &crate::Row) -> f64) -> String {
    let desk = Desk::with_results("a", include_str!("format-3/results.csv"));
    let mut rows = desk.rows("a");
    for (place, row) in rows.iter_mut().enumerate() {
        set(row, "seconds", time(place, row));
        set(row, "waited", 0);
    }
    desk.write_rows("a", &rows);
    desk.umst("report a", 0);
    desk.read("a/report.html")
}

#[test]
fn the_fastest_is_named_only_beyond_the_noise() {
    let lead = |factor: f64| {
        default_study(|place, row| {
            let is_leader = row["algorithm"] == "random" && row["threads"] == "2";
            let noise = 1.0 + 0.3 * (place * 7 % 11) as f64 / 10.0;
            number(row, "edges") * noise / if is_leader { factor } else { 1.0 }
        })
    };
    assert_holds(&lead(1.5), "the fastest is “random, 2 threads”");
    let close = lead(1.03);
    assert!(!close.contains("the fastest is"));
    assert_holds(&close, "in time is within the noise");
}

#[test]
fn the_page_leads_with_queries_and_growth_and_has_no_needless_charts() {
    let page = default_study(|_, row| number(row, "edges").powf(1.5));
    let order = [
        "% of the edges",
        "power 1.50 ± 0.00",
        "id=\"time-against-size",
        "id=\"cost-against-time",
        "id=\"performance",
    ];
    assert!(order.map(|part| page.find(part).expect(part)).is_sorted());
    let section = |name: &str| {
        page.split("<h2").find(|section| section.starts_with(&format!(" id=\"{name}"))).unwrap()
    };
    assert_holds(section("time-against-size"), "exponent 1.50 ± 0.00");
    assert!(section("memory").contains("<table") && !section("memory").contains("<svg"));
    assert_holds(section("performance"), ", on ");
    for caption in section("performance").split(", on ").skip(1) {
        assert!(caption.split(' ').next().unwrap().parse::<u32>().unwrap() >= 10);
    }
    assert_eq!(page.matches("<table").count(), page.matches("<div class=scroll><table").count());
}

#[test]
fn an_algorithm_has_one_colour_in_all_charts() {
    let page = default_study(|_, row| number(row, "seconds"));
    let mut colours: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    // In a legend, a name follows the line that it explains.
    for entry in page.split("</text>") {
        let name = entry.rsplit('>').next().unwrap().trim().split([',', ':']).next().unwrap();
        if let Some((_, stroke)) = entry
            .rsplit_once("<text")
            .and_then(|(line, _)| line.rsplit_once("=\"#"))
            .filter(|_| ["balance", "random", "cycle"].contains(&name))
        {
            colours.entry(name).or_default().insert(&stroke[..6]);
        }
    }
    assert!(colours.len() == 3 && colours.values().all(|own| own.len() == 1), "{colours:?}");
    assert_eq!(colours.values().collect::<BTreeSet<_>>().len(), 3);
}
