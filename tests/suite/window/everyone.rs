//! What holds for every user: samples, small windows, the keyboard, memory and rest.

use std::time::Duration;

use eframe::egui::{Key, Rect, Theme, ViewportId, pos2};
use tillroll::internals::{built_in, built_in_ids, samples};

use super::driver::{SMALL, Window};
use crate::job;
use crate::printed::*;

#[test]
fn every_sample_prints_without_a_warning_but_the_one_of_mistakes() {
    for model in built_in_ids() {
        let profile = built_in(model).unwrap();
        for sample in samples(&profile, &profile.configure(&Default::default())) {
            let needs = sample.needs.iter();
            let settings: Vec<_> = needs.map(|(key, value)| (&**key, &**value)).collect();
            let paper = print_with(model, &settings, &sample.bytes);
            let name = format!("{model}, {}", sample.title);
            assert!(!paper.dots.is_blank(), "{name}");
            assert_eq!(
                !paper.warnings().is_empty(),
                sample.title.contains("mistakes"),
                "{name}: {}",
                paper.report["diagnostics"]
            );
        }
    }
}

#[test]
fn a_sample_asks_for_no_setting_that_is_already_made() {
    for model in built_in_ids() {
        let profile = built_in(model).unwrap();
        for sample in samples(&profile, &profile.configure(&Default::default())) {
            let config = profile.configure(&sample.needs.into_iter().collect());
            let asks_again = samples(&profile, &config)
                .iter()
                .any(|other| other.title == sample.title && other.needs.is_some());
            assert!(!asks_again, "{model}, {}", sample.title);
        }
    }
}

#[test]
fn a_sample_leaves_the_printer_as_it_found_it() {
    let mut window = Window::open(T20);
    // In page 16, E9h is é. In the page that a reset chooses, it is Θ.
    window
        .send(job![b"\x1Bt\x10caf\xE9\n", CUT])
        .see("Receipt 1: café");
    window.command(Key::P).see("Receipt 2: CORNER CAFE");
    window.send(job![b"caf\xE9\n", CUT]).see("Receipt 3: café");
    window.click("Compare").click("With another receipt…");
    window.click("Receipt 1: ").see("They are the same");
}

#[test]
fn every_tab_shows_on_every_model() {
    for model in built_in_ids() {
        let mut window = Window::open(model);
        window.click("Timeline").see("Started");
        window.click("Switches").see("Reset to factory");
        window.click("Printer").see("RECEIVE BUFFER");
        window.click("Inspector").command(Key::P).see("Step on");
    }
}

#[test]
fn every_setting_has_an_example() {
    for model in built_in_ids() {
        let profile = built_in(model).unwrap();
        let mut window = Window::open(model);
        for setting in &profile.settings {
            let shown = tillroll::internals::setting_example(&window.snapshot(), &setting.key);
            let sides = shown.unwrap().sides;
            assert_ne!(sides[0].heading, sides[1].heading, "{model}");
        }
        window.see("Ready");
    }
}

#[test]
fn nothing_falls_off_a_small_window() {
    for size in [SMALL, [720.0, 540.0]] {
        let mut window = Window::open_at(T20, size);
        let screen = Rect::from_min_max(pos2(0.0, 0.0), size.into());
        window.command(Key::P).see("Zoom in");
        let controls = [
            "Connect",
            "Cause a fault",
            "Teach",
            "Print a sample",
            "Options",
            "Search the receipts",
            "Inspector",
            "Printer",
            "Compare",
            "Export",
            "FEED",
            "Switch off",
            "Open the drawer",
            "Zoom in",
        ];
        let places = controls.map(|name| window.place_of(name));
        for (index, place) in places.iter().enumerate() {
            let name = controls[index];
            assert!(
                screen.contains_rect(*place),
                "{name} at {place} in {size:?}"
            );
            let covers = |other: &Rect| other.shrink(1.0).intersects(*place);
            assert!(!places[..index].iter().any(covers), "{name} in {size:?}");
        }
    }
}

#[test]
fn the_keyboard_searches_steps_and_lists_its_keys() {
    let mut window = Window::open_at(T20, SMALL);
    window.send(job!["Tea\n", CUT, "Cake\n", CUT]).see("“Cake”");
    window.press(Key::OpenBracket).see("“Tea”");
    window.press(Key::Escape).see("“Cake”");

    window.command(Key::F).see("Receipt 2: Cake");
    window.event(eframe::egui::Event::Text("tea".into()));
    window
        .see_no("Receipt 2: Cake")
        .press(Key::Enter)
        .see("“Tea”");
    window.press(Key::Questionmark).see("Keyboard shortcuts");
}

#[test]
fn the_model_the_theme_and_uncut_paper_outlast_the_window() {
    let mut window = Window::open(T20);
    window
        .command(Key::M)
        .enter("Find a model", "t88")
        .press(Key::Enter);
    window
        .see("Till: Epson TM-T88")
        .click("Options")
        .click("Light");
    window.send("Never cut\n").see("Tear off");

    let mut window = window.reopen();
    window.see("Till: Epson TM-T88").see("Receipt 1: Never cut");
    assert_eq!(window.harness.ctx.theme(), Theme::Light);
}

fn next_frame_in(window: &Window) -> Duration {
    window.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay
}

#[test]
fn an_idle_window_asks_for_no_frame() {
    let mut window = Window::open(T20);
    window.command(Key::P).see("Receipt 1: ");
    window.until("rest", |window| next_frame_in(window) == Duration::MAX);
}
