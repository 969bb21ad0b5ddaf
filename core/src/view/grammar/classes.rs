//! A grammar's classes as badges, each with its reason.

use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Link, Style, Text, text};
use crate::grammar::parsing::lr::Method;
use crate::verbs::classify::Class;
use crate::view::parsing::table_run::LL;
use crate::view::parsing::tables::TABLE;
use crate::view::scene::Scene;

const CHOSEN: &str = "classes.why";

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let classes = scene.document.classify(scene.budget)?.findings;
    let chosen = classes.iter().find(|(class, _)| class.id() == scene.settings.get(CHOSEN));
    let badge = |(class, finding): &(Class, Result<(bool, Text)>)| {
        let (style, mark, hint) = match finding {
            Ok((true, why)) => (Style::Good, "✓", why.to_string()),
            Ok((false, why)) => (Style::Muted, "✗", why.to_string()),
            Err(error) => (Style::Muted, "?", error.to_string()),
        };
        let toggle =
            Action::set(CHOSEN, if chosen.is_some_and(|(chosen, _)| chosen == class) { "" } else { class.id() });
        Text::styled(style, format!("{mark} {}", class.title()).replace(' ', "\u{a0}"))
            .linked(Link::default().acting(toggle).hinting(hint))
    };
    let reason = chosen.map(|(class, finding)| match finding {
        Ok((holds, why)) => {
            let show = Link::default()
                .acting(Action::All(vec![Action::set(TABLE, class.id()), Action::Show("tables".to_owned())]));
            let table = if class.id() == LL || Method::ALL.iter().any(|method| method.id() == class.id()) {
                text![" ", Text::from("Show the table").linked(show)]
            } else {
                Text::default()
            };
            Block::plain(text![
                Text::styled(Style::Strong, format!("{}: {}. ", class.title(), if *holds { "yes" } else { "no" })),
                why.clone(),
                table
            ])
        }
        Err(error) => Block::Failure(error.clone()),
    });
    let has_useless = document.grammar().useful().iter().any(|is_useful| !is_useful);
    let caveat =
        has_useless.then(|| Block::caption("LL and LR leave the useless rules out. The other badges count them."));
    Ok(std::iter::once(Block::plain(Text::join(classes.iter().map(badge), " "))).chain(caveat).chain(reason).collect())
}
