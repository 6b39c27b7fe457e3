//! Sheikh et al., "Iterative Bounded Distance Decoding of Product Codes with Scaled Reliability".

use errfloor_codes::Code;
use errfloor_curves::channel::ebn0_db_at;
use errfloor_validation::{Channel, Decoder, Post, WeightUnit};

use super::compare::Comparison;
use super::curves::{down_to, falling, overlay};
use super::folder::{Folder, Sweep};
use super::paper::Item;
use super::published::number;
use crate::crossing::crossing;
use crate::error::Result;

const TARGET: f64 = 1e-5;

pub fn items(folder: &mut Folder) -> Result<Vec<Item>> {
    [
        ("Figure 2", Channel::Bpsk, "bpsk", &[("c1", 1.44), ("c2", 1.13)][..], "the paper's, in received amplitudes"),
        ("Figure 3", Channel::Qam16, "16qam", &[("c1", 12.82), ("c2", 8.88)], "the paper's, in log-likelihood ratios"),
        ("Figure 4", Channel::Qam64, "64qam", &[("c2", 9.77)], "from our search, as the text gives none"),
        ("Figure 5", Channel::Qam256, "256qam", &[("c2", 9.12)], "from our search, as the text gives none"),
    ]
    .into_iter()
    .map(|(name, channel, key, codes, origin)| {
        folder.begin(name);
        let weights: Vec<String> = codes.iter().map(|(code, weight)| format!("{weight} for {}", code.to_uppercase())).collect();
        let mut item = Item {
            name,
            caption: format!(
                "iBDD and iBDD-SR with 10 iterations on {channel}. The weight is {}: {origin}. A fixed weight \
                 leaves a floor of its own, so a third curve ends with two plain iterations.",
                weights.join(" and ")
            ),
            published: "none of the curves; the gains at 1e-5 from the text.",
            ..Item::default()
        };
        codes.iter().try_for_each(|&(code, weight)| add_code(folder, &mut item, (channel, key), code, weight))?;
        Ok(item)
    })
    .collect()
}

fn add_code(
    folder: &mut Folder,
    item: &mut Item,
    (channel, key): (Channel, &str),
    name: &str,
    weight: f64,
) -> Result<()> {
    let code: Code = format!("sheikh-{name}").parse()?;
    // The fixed weight has a floor, so its sweep would go on: it stops after the knee.
    let (values, knee, frames) = match name {
        "c1" => (falling(0.0130, 0.0002, 8), 6, 4000.0),
        _ => ([&[0.027, 0.025][..], &falling(0.024, 0.0005, 9)].concat(), 7, 17_500.0),
    };
    let plain = Sweep { channel, ..Sweep::new("iBDD", &code, Decoder::Ibdd, Post::None, 10) };
    let scaled = |label: &str, plain_iterations| {
        Sweep { channel, ..Sweep::new(label, &code, Decoder::IbddSr, Post::None, 10) }.with(|decoding| {
            decoding.weight_unit =
                Some(if channel.is_qam() { WeightUnit::Llr } else { WeightUnit::Amplitude });
            decoding.weights = Some(vec![weight]);
            decoding.plain_iterations = plain_iterations;
        })
    };
    let mut curves = Vec::new();
    // Most of its failures are a bit or two, so it takes many to meet the large ones that decide the rate.
    let fixed = Sweep { errors: 1500.0, ..scaled("iBDD-SR", None) };
    let ending_plain = scaled("iBDD-SR, last 2 plain", Some(2));
    for (series, values) in [(plain, &values[..]), (fixed, &values[..knee]), (ending_plain, &values[..])] {
        let mut curve = folder.sweep(&series, values, frames)?;
        curve
            .points
            .iter_mut()
            .for_each(|point| point.ebn0_db = point.p.and_then(|p| ebn0_db_at(channel, &code, p)));
        curves.push(curve);
    }
    let needed_db = |index: usize| {
        Some(crossing(&curves[index], TARGET)?.map(|p| ebn0_db_at(channel, &code, p).unwrap_or(f64::NAN)))
    };
    for index in [1, 2] {
        let quantity = format!("{}: gain of {}, dB", name.to_uppercase(), curves[index].label);
        let gain = needed_db(0).zip(needed_db(index)).map(|(plain, scaled)| plain.minus(scaled));
        item.comparisons.push(Comparison::near(
            &quantity,
            number(&format!("sheikh-{name}-{key}")),
            0.02,
            gain,
        ));
    }
    let figure = overlay(&format!("{code}, {channel}"), &[], curves);
    let file = format!("{}-{name}", item.name.to_lowercase().replace(' ', "-"));
    item.figures.push(folder.draw(&file, &figure, &down_to(-8.0))?);
    Ok(())
}
