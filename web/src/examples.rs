//! The built-in examples, which the build gathers from `static/examples` into one file.

use std::rc::Rc;

use opl_core::view::Settings;
use serde::Deserialize;
use yew::prelude::*;

use crate::glue::{fetch_text, when_settled};
use crate::work::Work;

#[derive(Debug, PartialEq, Deserialize)]
pub struct Example {
    pub title: String,
    pub why: String,
    text: String,
    word: String,
    accepts: Vec<String>,
    rejects: Vec<String>,
    /// The tabs and choices that show its point, if the default ones do not.
    #[serde(default)]
    views: Vec<String>,
    #[serde(default)]
    settings: Settings,
}

#[derive(Debug, PartialEq, Deserialize)]
pub struct Group {
    pub title: String,
    pub examples: Vec<Example>,
}

impl Example {
    pub fn work(&self) -> Work {
        Work {
            tests: [&self.accepts[..], &self.rejects[..]].concat(),
            views: self.views.clone(),
            settings: self.settings.clone(),
            ..Work::new(&self.title, &self.text, &self.word)
        }
    }
}

/// What a first visit opens on. It is part of the page, so that nothing more has to be fetched.
pub fn first() -> Work {
    let text = include_str!("../../static/examples/precedence/arithmetic.opg");
    let tests = ["e*e+e", "e+", "(e)(e)"].map(str::to_owned).into();
    Work { tests, ..Work::new("Arithmetic with parentheses (GAE_P)", text, "e+e*(e+e)") }
}

/// A file of the site as JSON: None while it loads, then an error if it could not be had.
#[hook]
pub fn use_site_file<T>(name: &'static str) -> Option<Result<Rc<T>, String>>
where
    T: serde::de::DeserializeOwned + 'static,
{
    let loaded = use_state(|| None);
    let setter = loaded.setter();
    use_effect_with(name, move |&name| {
        when_settled(&fetch_text(name), move |text| {
            let content = text.and_then(|text| serde_json::from_str(&text.as_string()?).ok());
            setter.set(Some(
                content.map(Rc::new).ok_or_else(|| format!("{name} could not be loaded. Is the connection down?")),
            ));
        });
    });
    (*loaded).clone()
}

#[hook]
pub fn use_examples() -> Option<Result<Rc<Vec<Group>>, String>> {
    use_site_file("examples.json")
}
