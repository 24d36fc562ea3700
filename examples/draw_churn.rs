//! Draws `docs/churn.svg`, the README's picture of a churn, from the cipher's own output.
//!
//! ```sh
//! cargo run --example draw_churn > docs/churn.svg
//! ```
//!
//! Its test fails if the committed picture is stale, and rewrites it under `TUMBLER_REGENERATE=1`.

use std::f64::consts::TAU;

use tumbler_cipher::Op;
use tumbler_cipher::internal::churn::by_hand;
use tumbler_cipher::internal::decompose::decompose;
use tumbler_cipher::internal::seed::Seed;

// The README's worked example.
const RING: [bool; 6] = [false, true, true, false, true, false];
const SEED: u8 = 18;
const TUMBLER_COUNT: usize = 3;

// Distances from the centre of the circles, in pixels.
const RING_RADIUS: f64 = 56.0;
const ROTATION_RADII: [f64; TUMBLER_COUNT] = [122.0, 162.0, 202.0];
const XOR_RADIUS: f64 = 266.0;
const BIT_NUMBER_RADIUS: f64 = 306.0;

// The picture brings its own background, so that it reads alike on a light page and a dark one.
const PAPER: &str = "#ffffff";
const INK: &str = "#1f2328";
const GREY: &str = "#8c959f";
const SPOKE: &str = "#e3e8ee";
const BLUE: &str = "#0b5cad";
const ORANGE: &str = "#b84a00";

type Point = (f64, f64);

fn main() {
    print!("{}", picture());
}

fn picture() -> String {
    let seed = Seed::from_be_bytes(&[SEED]).expect("one byte is a seed");
    let tumblers = decompose(&seed, TUMBLER_COUNT, RING.len()).expect("the seed fits the ring");
    let new_ring = by_hand(Op::Xor, &RING, &tumblers);

    let mut shapes: Vec<_> = (0..RING.len()).map(spoke).collect();
    shapes.push(circle(RING_RADIUS, INK, 2));
    shapes.push(text((0.0, 0.0), "ring", r#" font-weight="bold""#));
    shapes.push(beads(RING_RADIUS, &RING, INK, Some(0)));
    for (&tumbler, radius) in tumblers.iter().zip(ROTATION_RADII) {
        shapes.push(rotation(radius, tumbler));
    }
    shapes.push(circle(XOR_RADIUS, ORANGE, 2));
    shapes.push(label(XOR_RADIUS, "XOR", ORANGE));
    shapes.push(beads(XOR_RADIUS, &new_ring, ORANGE, None));

    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="930" height="600" viewBox="0 0 930 600" font-family="sans-serif" font-size="17" text-anchor="middle" fill="{INK}">
<title>A churn of a ring of six bits</title>
<defs>{}{}</defs>
<rect x="0.5" y="0.5" width="929" height="599" rx="12" fill="{PAPER}" stroke="{GREY}"/>
<g transform="translate(340 300)">
{}
</g>
{}
</svg>
"#,
        arrowhead("turn", BLUE),
        arrowhead("xor", ORANGE),
        shapes.join("\n"),
        legend(&new_ring),
    )
}

/// The ring rotated by `tumbler`, with an arrow along the way that its bit 0 has moved.
fn rotation(radius: f64, tumbler: u16) -> String {
    let steps = f64::from(tumbler);
    // The arrow stops short of the bead that it points at.
    let arrow_steps = steps - 30.0 / radius / TAU * RING.len() as f64;
    let ((x0, y0), (x1, y1)) = (point(radius, 0.0), point(radius, -arrow_steps));
    let is_long = u8::from(arrow_steps > RING.len() as f64 / 2.0);
    let arrow = format!(
        r#"<path d="M{x0} {y0} A{radius} {radius} 0 {is_long} 0 {x1} {y1}" fill="none" stroke="{BLUE}" stroke-width="3" marker-end="url(#turn)"/>"#
    );
    // Rotating a ring that has only bit 0 set shows where that bit goes.
    let only_bit_0: Vec<_> = (0..RING.len()).map(|place| place == 0).collect();
    let marked = by_hand(Op::Xor, &only_bit_0, &[tumbler]).iter().position(|&bit| bit);
    [
        circle(radius, GREY, 1),
        arrow,
        label(radius, &format!("rotate {tumbler}"), BLUE),
        beads(radius, &by_hand(Op::Xor, &RING, &[tumbler]), BLUE, marked),
    ]
    .join("\n")
}

/// The band that groups the rotations' bits at `place`, its arrow to their XOR, and its number.
fn spoke(place: usize) -> String {
    let at = |radius| point(radius, place as f64);
    let [first, .., last] = ROTATION_RADII;
    [
        band(at(first), at(last)),
        xor_arrow(at(last + 22.0), at(XOR_RADIUS - 29.0)),
        text(at(BIT_NUMBER_RADIUS), &format!("bit {place}"), r#" font-size="15""#),
    ]
    .join("\n")
}

/// A sign and its words for each part of the picture, from the centre outwards.
fn legend(new_ring: &[bool]) -> String {
    let swatch = |colour| format!(r#"<path d="M-18 0 H18" stroke="{colour}" stroke-width="3"/>"#);
    let turn_arrow = format!(
        r#"<path d="M18 0 H-8" stroke="{BLUE}" stroke-width="3" marker-end="url(#turn)"/>"#
    );
    let xor_sign = band((0.0, 8.0), (0.0, 14.0)) + &xor_arrow((0.0, 36.0), (0.0, 48.0));
    let entries: [(_, _, &[&str]); 5] = [
        (70, swatch(INK), &["The ring to churn:", &digits(&RING)]),
        (
            160,
            bead((0.0, 0.0), RING[0], INK, true),
            &["The ring's bit 0,", "marked wherever", "it moves to"],
        ),
        (270, turn_arrow, &["Each tumbler turns", "a copy of the ring", "by that many places"]),
        (380, xor_sign, &["The copies' three", "bits at each place", "are XORed"]),
        (500, swatch(ORANGE), &["The new ring:", &digits(new_ring)]),
    ];
    let draw = |(y, sign, lines): (u32, String, &[&str])| {
        let line = |(row, words): (u8, &&str)| {
            text((34.0, 22.0 * f64::from(row)), words, r#" font-size="16" text-anchor="start""#)
        };
        let words: String = (0..).zip(lines).map(line).collect();
        format!(r#"<g transform="translate(712 {y})">{sign}{words}</g>"#)
    };
    entries.map(draw).join("\n")
}

fn digits(bits: &[bool]) -> String {
    bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}

/// The point at `place` on a circle. Places count clockwise, from just right of the top.
fn point(radius: f64, place: f64) -> Point {
    let angle = TAU * (place + 0.5) / RING.len() as f64;
    // Rounding hides the last digits of a sine, which differ between systems. Adding 0 turns -0 into 0.
    let round = |pixels: f64| (pixels * 10.0).round() / 10.0 + 0.0;
    (round(radius * angle.sin()), round(-radius * angle.cos()))
}

/// Every bit of a ring, on the circle of that `radius`.
fn beads(radius: f64, bits: &[bool], colour: &str, marked: Option<usize>) -> String {
    let draw =
        |(place, &bit)| bead(point(radius, place as f64), bit, colour, marked == Some(place));
    bits.iter().enumerate().map(draw).collect::<Vec<_>>().join("\n")
}

/// One bit: filled for a one and hollow for a zero, and square if it is marked.
fn bead((x, y): Point, bit: bool, colour: &str, is_marked: bool) -> String {
    let (fill, digit_colour) = if bit { (colour, PAPER) } else { (PAPER, colour) };
    let (corner, width) = if is_marked { (0, 4) } else { (14, 2) };
    let shape = format!(
        r#"<rect transform="translate({x} {y})" x="-14" y="-14" width="28" height="28" rx="{corner}" fill="{fill}" stroke="{colour}" stroke-width="{width}"/>"#
    );
    let style = format!(r#" font-weight="bold" fill="{digit_colour}""#);
    shape + &text((x, y), &digits(&[bit]), &style)
}

/// A circle's name, in a gap at its top.
fn label(radius: f64, name: &str, colour: &str) -> String {
    let half_width = 3 * name.len() + 16;
    let gap = format!(
        r#"<rect x="-{half_width}" y="{}" width="{}" height="24" fill="{PAPER}"/>"#,
        -radius - 12.0,
        2 * half_width
    );
    let style = format!(r#" font-size="16" font-weight="bold" fill="{colour}""#);
    gap + &text((0.0, -radius), name, &style)
}

fn text((x, y): Point, words: &str, style: &str) -> String {
    format!(r#"<text x="{x}" y="{y}" dy="6"{style}>{words}</text>"#)
}

fn circle(radius: f64, colour: &str, width: u8) -> String {
    format!(r#"<circle r="{radius}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)
}

fn band((x0, y0): Point, (x1, y1): Point) -> String {
    format!(
        r#"<path d="M{x0} {y0} L{x1} {y1}" stroke="{SPOKE}" stroke-width="44" stroke-linecap="round"/>"#
    )
}

fn xor_arrow((x0, y0): Point, (x1, y1): Point) -> String {
    format!(
        r#"<path d="M{x0} {y0} L{x1} {y1}" stroke="{ORANGE}" stroke-width="3" marker-end="url(#xor)"/>"#
    )
}

fn arrowhead(id: &str, colour: &str) -> String {
    format!(
        r#"<marker id="{id}" markerWidth="4" markerHeight="4" refX="0.5" refY="2" orient="auto"><path d="M0 0 L4 2 L0 4 Z" fill="{colour}"/></marker>"#
    )
}

#[test]
fn the_committed_picture_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/churn.svg");
    if std::env::var_os("TUMBLER_REGENERATE").is_some() {
        std::fs::write(path, picture()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).is_ok_and(|committed| committed == picture()),
        "docs/churn.svg is stale: run TUMBLER_REGENERATE=1 cargo test --example draw_churn"
    );
}
