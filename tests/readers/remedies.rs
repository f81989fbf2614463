//! A refusal of a layout names flags that then work, or the format that is not read.

use umst::io::ReadErrorKind::Syntax;
use umst::io::{ReadOptions, read_from};

use crate::file;

/// The options that each flag in a message stands for.
fn named_options(message: &str) -> Vec<ReadOptions> {
    let words: Vec<&str> =
        message.split(' ').map(|word| word.trim_end_matches([',', ';', ')'])).collect();
    let options = |pair: &[&str]| {
        let mut options = ReadOptions::default();
        let value = pair[1].trim_matches('\'');
        match pair[0].strip_prefix("--")? {
            "absent" => options.absent = Some(value.into()),
            "columns" => options.columns = Some(value.into()),
            "comments" => options.comments = Some(value == "yes"),
            "delimiter" => options.delimiter = value.parse().ok(),
            "format" => options.format = value.parse().ok(),
            "maximize" => options.maximize = true,
            "skip" => options.skip = value.parse().unwrap(),
            "tolerance" => options.tolerance = value.parse().unwrap(),
            other => panic!("--{other} in: {message}"),
        }
        Some(options)
    };
    words.windows(2).filter_map(options).collect()
}

#[test]
fn each_flag_that_a_refusal_names_works() {
    for text in [
        "0 7 8 2.5\n1 8 9 3.5\n",
        "Our roads\n7 8 2.5 0 0\n8 9 3.5 1 1\n",
        "query,ref,dist,p,hashes\na,b,0.1,0,9/10\n",
        "km,von,nach\n3,a,b\n",
        "name,age,height\nann,31,170\nbo,32,180\n",
        "from,to,km,minutes\na,b,1,2\n",
        "from,to,cost\na,b,1\n",
        "from,to,min\na,b,1\n",
        "from,to,length,value\na,b,1,2\n",
        "a b 1\nb c 2 old\nc d 3\n",
        "a b 1\nb c none\n",
        "a b 1\nb c far\n",
        "a b 1\nb c inf\n",
        "from,to,weight\na,b,\n",
        "a,b,\nb,c,2\nc,d,3\n",
        "from to weight\n1 1 2 5\n2 2 3 7\n",
        "a,b,<0.001\nb,c,2.5\na,c,4\n",
        "a:b:3\nb:c:4\n",
        "1 0.5 2.5\n2 3.25 1.75\n",
        "id,x,y\n1,3,4\n2,5,1\n",
        "x,y\n0.5,2.5\n3.25,1.75\n",
        "0 2 9\n2 0 4\n9 4 0\n",
        "3 2 1\n1 2 5\n2 3 6\n",
        "#tea milk 1\nmilk #tea 9\n",
        "1 0.2 0.3\n0.2 1 0.4\n0.3 0.4 1\n",
        ",a,b,c\na,0,2,9\nb,2,0,4\nc,8,5,0\n",
        ",a,b,c\na,0,2,9\nb,0,0,4\nc,0,0,0\n",
        ",a,b,c\na,0,2,\nb,2,0,4\nc,,4,0\n",
        ",a,b,c\na,1,2,9\nb,2,3,4\nc,9,4,1\n",
        "3\na\nb\t99.5\nc\tNA\t97\n",
        "3\na\nb 2\nc -1 1\n",
        "# ash\nelm 2\noak 9\n# elm\noak 4\n",
    ] {
        let message =
            read_from(text.as_bytes(), &ReadOptions::default()).expect_err(text).to_string();
        let named = named_options(&message);
        assert!(!named.is_empty(), "{message}");
        for options in named {
            let outcome = read_from(text.as_bytes(), &options);
            assert!(outcome.is_ok(), "{text}{message}\n{}", outcome.unwrap_err());
        }
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (text, name) in [
        ("#NEXUS\nbegin distances;\nmatrix\na 0\nb 1 0\n;\nend;\n", "NEXUS"),
        ("#mega\n!Title: x;\n[1] #a\n[2] #b\n[1]\n[2] 0.5\n", "MEGA"),
        ("#MEGA !Title x;\n#a\n#b\n0.5\n", "MEGA"),
        ("# ash\nelm 2\noak 9\n# elm\noak 4\n", "LGL"),
        ("# ash\nelm\n# oak\nyew\n", "LGL"),
        ("# 0\n1 2\n2 9\n# 1\n2 4\n", "LGL"),
    ] {
        file(text).is_refused(Syntax, &[name]);
    }
    assert_eq!(file("# 1\n1 2\n1 3\n# 2\n2 3\n").edges(), "1-2:1 1-3:1 2-3:1");
    assert_eq!(file("# roads\n1 2\n# rails\n2 3\n").edges(), "1-2:1 2-3:1");
    assert_eq!(file("# 3\n# 2\n0 1\n3 0\n").edges(), "0-1:1 3-0:1");
    assert_eq!(file("#megabytes\na b 1\n").edges(), "a-b:1");
}
