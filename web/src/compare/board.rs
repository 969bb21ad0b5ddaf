//! A document on each side, and between them how their languages relate.

use std::rc::Rc;

use opl_core::figure::Block;
use opl_core::view::compare::{OPERATION, Pair};
use opl_core::view::{Query, Settings, Status};
use yew::prelude::*;

use super::desk::{Change, Desk};
use super::operations::Operations;
use super::questions::Compare;
use super::side::Side;
use crate::engine::questions::{Analyse, Step};
use crate::engine::{Lane, use_answer};
use crate::figure::{Blocks, Linked};
use crate::ui::stepper::{Stepper, use_arrow_keys};
use crate::ui::waiting;

/// Under this machine two documents with compatible matrices make the same moves.
const COMMON_MACHINE: &str = "opa";

#[derive(PartialEq, Properties)]
pub struct BoardProps {
    pub desk: UseReducerHandle<Desk>,
    /// A figure has no choice of documents, no operations and no details.
    #[prop_or_default]
    pub is_figure: bool,
    /// Shown beside the word.
    pub children: Html,
}

#[component]
pub fn Board(BoardProps { desk, is_figure, children }: &BoardProps) -> Html {
    let on_action = use_callback(desk.dispatcher(), |action, desk| desk.dispatch(Change::Act(action)));

    let sides = desk.operands.each_ref().map(|operand| operand.work.source());
    let mut settings = desk.settings.clone();
    // Choosing an operation is no reason to compare again.
    settings.set(OPERATION, "");
    let findings = use_answer(Lane::Costly, Some(Compare(Pair { sides: sides.clone(), settings })));
    let suggested = findings.value().map(|findings| findings.word.as_str().into());
    let word: Rc<str> = desk.word.clone().or(suggested).unwrap_or_default();

    let left = use_answer(Lane::Quick, Some(Analyse(sides[0].clone())));
    let right = use_answer(Lane::Quick, Some(Analyse(sides[1].clone())));
    let is_unread = [left.waiting.is_some(), right.waiting.is_some()];
    let analyses =
        [left, right].map(|answer| answer.latest.and_then(|(Analyse(source), found)| Some((source, found.ok()?))));
    let is_common =
        analyses.iter().flatten().all(|(_, found)| found.machines.iter().any(|one| one.id == COMMON_MACHINE));
    let both = match &analyses {
        [Some((left, _)), Some((right, _))] => Some(Rc::new([left.clone(), right.clone()])),
        _ => None,
    };
    let queries = analyses.each_ref().map(|analysed| {
        let mut source = analysed.as_ref().filter(|(_, analysis)| analysis.is_readable)?.0.clone();
        source.settings.set(Settings::MACHINE, if is_common { COMMON_MACHINE } else { "" });
        Some(Query { source, word: Rc::clone(&word), step: desk.step, sides: both.clone() })
    });
    let left = use_answer(Lane::Quick, queries[0].clone().map(Step));
    let right = use_answer(Lane::Quick, queries[1].clone().map(Step));
    let statuses: [Option<Rc<Status>>; 2] = [left.value().cloned(), right.value().cloned()];
    let is_outdated = [is_unread[0] || left.waiting.is_some(), is_unread[1] || right.waiting.is_some()];
    let longer = statuses.iter().flatten().max_by_key(|status| status.steps).cloned();

    let onkeydown = use_arrow_keys(desk.step, longer.as_ref().map_or(0, |status| status.steps), false, &on_action);
    let side = |side: usize| {
        html! {
            <Side {side} work={desk.operands[side].work.clone()} analysed={analyses[side].clone()}
                query={queries[side].clone()} status={statuses[side].clone()} is_outdated={is_outdated[side]}
                desk={desk.dispatcher()} is_figure={*is_figure} />
        }
    };
    let budget_factor = desk.settings.budget_factor();
    let blocks = |blocks: &Vec<Block>| html! { <Blocks blocks={Rc::new(blocks.clone())} on_action={&on_action} {budget_factor} /> };
    let stale = findings.waiting.is_some().then_some("is-outdated");
    html! {
        <div class={classes!("compare", is_figure.then_some("is-figure"))} tabindex="-1" {onkeydown}>
            <Stepper word={Rc::clone(&word)} step={desk.step} status={longer} is_outdated={is_outdated.contains(&true)} on_action={&on_action}>
                {children.clone()}
            </Stepper>
            {side(0)}
            <Linked class="between" lit={statuses[0].as_ref().map(|status| status.lit.clone()).unwrap_or_default()}>
                <section class="pane pane-body" aria-label="Relation" aria-busy={stale.is_some().to_string()}>
                    {waiting::status(&findings, &desk.settings, &on_action)}
                    <div class={stale}>{findings.value().map(|findings| blocks(&findings.relation))}</div>
                </section>
                if !is_figure {
                    <Operations desk={desk.clone()} word={Rc::clone(&word)} on_action={&on_action} />
                }
                if let Some(findings) = findings.value().filter(|_| !is_figure) {
                    <section class={classes!("pane", "pane-body", stale)} aria-label="Details">{blocks(&findings.details)}</section>
                }
            </Linked>
            {side(1)}
        </div>
    }
}
