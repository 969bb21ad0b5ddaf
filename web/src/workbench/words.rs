//! The test words with their verdicts, and example sentences to try.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::Source;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::engine::questions::{Sentences, TestWords};
use crate::engine::{Lane, use_answer};
use crate::ui::icon::Icon;
use crate::ui::waiting;
use crate::work::library::{Change, use_change};

const MAX_TESTS_SHOWN: usize = 200;
const MAX_CHARACTERS_SHOWN: usize = 80;

#[derive(PartialEq, Properties)]
pub struct WordsProps {
    pub source: Source,
    pub word: Rc<str>,
    /// Whether an example sentence should take the word's place.
    pub wants_example: bool,
    pub tests: Vec<String>,
    pub on_tests: Callback<Vec<String>>,
    pub on_action: Callback<Action>,
}

fn word_button(word: &str, mark: Html, on_action: &Callback<Action>) -> Html {
    let mut shown: String = word.chars().take(MAX_CHARACTERS_SHOWN).collect();
    shown += if word.is_empty() {
        "ε"
    } else if shown.len() < word.len() {
        "…"
    } else {
        ""
    };
    let word = word.to_owned();
    html! { <button onclick={on_action.reform(move |_| Action::Word(word.clone()))}>{mark}{shown}</button> }
}

#[component]
pub fn Words(WordsProps { source, word, wants_example, tests, on_tests, on_action }: &WordsProps) -> Html {
    let shown = &tests[..tests.len().min(MAX_TESTS_SHOWN)];
    let verdicts = use_answer(Lane::Costly, Some(TestWords(source.clone(), shown.to_vec())));
    let sentences = use_answer(Lane::Costly, Some(Sentences(source.clone())));
    let examples = sentences.value().filter(|_| *wants_example && sentences.waiting.is_none());
    let suggest = use_change(Change::Suggest);
    // The shortest show little, and the longest fill the screen.
    use_effect_with(examples.and_then(|all| all.get(all.len() / 2)).cloned(), move |example| {
        example.iter().for_each(|example| suggest.emit(example.clone()));
    });
    let verdict_of = |word: &String| {
        let (TestWords(_, asked), answers) = verdicts.latest.as_ref()?;
        answers.as_ref().ok()?.get(asked.iter().position(|other| other == word)?).cloned()
    };
    let rows = shown.iter().enumerate().map(|(index, test)| {
        let (class, sign, meaning) = match verdict_of(test) {
            Some(Ok(true)) => ("is-good", "✓", "accepted".to_owned()),
            Some(Ok(false)) => ("is-bad", "✗", "rejected".to_owned()),
            Some(Err(error)) => ("is-warning", "?", error.to_string()),
            None => ("is-muted", "·", "not tested yet".to_owned()),
        };
        let mark = html! { <span class={classes!("mark", class)} role="img" aria-label={meaning.clone()} title={meaning}>{sign}</span> };
        let others = [&tests[..index], &tests[index + 1..]].concat();
        html! {
            <li>
                {word_button(test, mark, on_action)}
                {Icon::CLOSE.button(format!("Remove test word {}", index + 1), on_tests.reform(move |_| others.clone()))}
            </li>
        }
    });

    let input = use_node_ref();
    let add = {
        let (input, tests, word) = (input.clone(), tests.clone(), Rc::clone(word));
        on_tests.reform(move |event: SubmitEvent| {
            event.prevent_default();
            let typed = input.cast::<HtmlInputElement>().map(|input| (input.value(), input.set_value("")).0);
            let new = typed.filter(|typed| !typed.trim().is_empty()).unwrap_or_else(|| word.to_string());
            tests.iter().filter(|&test| *test != new).cloned().chain([new.clone()]).collect()
        })
    };
    html! {
        <div class="words">
            <h2>{"Test words"}</h2>
            {waiting::status(&verdicts, &source.settings, on_action)}
            <ul class="chips" aria-label="Test words">{for rows}</ul>
            if tests.len() > shown.len() {
                <p class="is-muted">{format!("Only the first {MAX_TESTS_SHOWN} of {} are shown.", tests.len())}</p>
            }
            <form class="copy-field" onsubmit={add}>
                <input ref={input} aria-label="New test" placeholder="a word, or empty for the current one" spellcheck="false" autocapitalize="off" />
                <button>{"Add"}</button>
            </form>
            if let Some(sentences) = sentences.value().filter(|sentences| !sentences.is_empty()) {
                <h2>{"Example sentences"}</h2>
                <ul class="chips" aria-label="Example sentences">
                    for sentence in sentences.iter() { <li>{word_button(sentence, Html::default(), on_action)}</li> }
                </ul>
            }
        </div>
    }
}
