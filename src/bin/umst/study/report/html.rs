//! Markup. Text enters it only through [`Html::text`], so a user's names cannot become tags.

use std::fmt;

use crate::study::summary::TextTable;

#[derive(Clone, Default)]
pub struct Html {
    markup: String,
    /// The title and the SVG of each chart within it.
    charts: Vec<(String, String)>,
}

impl Html {
    pub fn text(text: impl AsRef<str>) -> Self {
        Self::trusted(text.as_ref().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
    }

    /// Markup that holds nothing of the user's.
    pub fn trusted(markup: String) -> Self {
        Self { markup, charts: Vec::new() }
    }

    /// A chart, whose SVG is trusted too.
    pub fn chart(title: &str, svg: String) -> Self {
        Self { charts: vec![(title.into(), svg.clone())], markup: svg }
    }

    pub fn charts(&self) -> &[(String, String)] {
        &self.charts
    }

    /// Puts this in an element, such as `li` or `div class=charts`, unless it is empty.
    pub fn within(self, tag: &'static str) -> Self {
        if self.markup.is_empty() { self } else { self.always_within(tag) }
    }

    fn always_within(self, tag: &str) -> Self {
        let name = tag.split(' ').next().unwrap_or(tag);
        Self { markup: format!("<{tag}>{self}</{name}>\n"), ..self }
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.markup += &part.markup;
            all.charts.extend(part.charts);
            all
        })
    }
}

impl fmt::Display for Html {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.markup)
    }
}

pub struct ReportSection {
    pub title: &'static str,
    pub about: &'static str,
    pub body: Html,
}

pub fn page(overview: Html, mut sections: Vec<ReportSection>) -> Html {
    sections.retain(|section| !section.body.markup.is_empty());
    let mut links = String::new();
    let mut bodies = String::new();
    for ReportSection { title, about, body } in sections {
        let anchor = title.to_lowercase().replace(' ', "-");
        links += &format!("<a href=\"#{anchor}\">{title}</a>\n");
        bodies += &format!("<h2 id=\"{anchor}\">{title}</h2>\n<p>{about}</p>\n{body}");
    }
    let style = include_str!("style.css");
    Html::trusted(format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>umst study</title>\n\
         <style>\n{style}</style>\n<h1>umst study</h1>\n{overview}<nav>\n{links}</nav>\n\
         {bodies}</html>\n"
    ))
}

/// `body` under a heading, unless it is empty.
pub fn titled(title: &str, body: Html) -> Html {
    if body.markup.is_empty() {
        body
    } else {
        [Html::text(title).within("h3"), body].into_iter().collect()
    }
}

/// `body` behind a line that opens it, unless it is empty.
pub fn folded(line: &str, body: Html) -> Html {
    if body.markup.is_empty() {
        return body;
    }
    [Html::text(line).within("summary"), body].into_iter().collect::<Html>().within("details")
}

/// A table, and perhaps a last column of pictures, whose first is its heading.
pub fn table(table: &TextTable, pictures: Option<Vec<Html>>) -> Html {
    if table.lines.is_empty() {
        return Html::default();
    }
    let mut pictures = pictures.into_iter().flatten();
    let mut line = |tag: &str, cells: Vec<&str>| {
        let cells = cells.into_iter().enumerate().map(|(column, cell)| {
            let class = if column < table.names { "" } else { " class=number" };
            Html::text(cell).always_within(&format!("{tag}{class}"))
        });
        let picture = pictures.next().map(|it| it.always_within(&format!("{tag} class=picture")));
        cells.chain(picture).collect::<Html>().within("tr")
    };
    let header = line("th", table.header.to_vec());
    let lines =
        table.lines.iter().map(|cells| line("td", cells.iter().map(String::as_str).collect()));
    [header].into_iter().chain(lines).collect::<Html>().within("table").within("div class=scroll")
}
