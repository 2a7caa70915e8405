//! From figures to an animated GIF.

use std::collections::HashMap;

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use crate::export::pixels;
use crate::style::{self, Colour, INK};
use crate::{Error, Figure};

const PIXELS_PER_POINT: f32 = 1.8;
/// How long a frame shows, in hundredths of a second.
const DELAY: u16 = 10;
/// The same for the first frame and the last.
const PAUSE: u16 = 120;

/// Greys, and a few tints of each colour of the style for smooth edges.
fn palette() -> Vec<[u8; 3]> {
    let tints = |colour: Colour, count: u8| {
        (1..=count).map(move |step| style::tint(colour, f64::from(step) / f64::from(count)))
    };
    let colours = (0..6).flat_map(|index| tints(style::palette(index), 3));
    let all = [style::tint(INK, 0.0)].into_iter().chain(tints(INK, 20)).chain(colours);
    all.map(|colour| [colour.0, colour.1, colour.2]).collect()
}

fn nearest(palette: &[[u8; 3]], pixel: [u8; 3]) -> u8 {
    let distance = |colour: [u8; 3]| {
        colour.iter().zip(pixel).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>()
    };
    (0..palette.len()).min_by_key(|&index| distance(palette[index])).unwrap_or(0) as u8
}

/// A GIF that shows the figures in turn, for ever, at the size of the first.
pub(crate) fn gif(figures: impl ExactSizeIterator<Item = Figure>) -> Result<Vec<u8>, Error> {
    let (palette, count) = (palette(), figures.len());
    // A frame stores only the pixels that have changed.
    let unchanged = palette.len() as u8;
    let (mut encoder, mut size, mut shown) = (None, None, Vec::new());
    let mut known = HashMap::new();
    for (number, figure) in figures.enumerate() {
        let image = pixels(&figure.to_svg()?, PIXELS_PER_POINT, size)?;
        size = Some((image.width(), image.height()));
        let (width, height) = (image.width() as u16, image.height() as u16);
        let mut last = ([255; 3], 0);
        let indices = image.pixels().iter().map(|pixel| {
            let pixel = [pixel.red(), pixel.green(), pixel.blue()];
            if pixel != last.0 {
                last = (pixel, *known.entry(pixel).or_insert_with(|| nearest(&palette, pixel)));
            }
            last.1
        });
        shown.resize(image.pixels().len(), unchanged);
        let changes = indices.zip(&mut shown).map(|(index, shown)| {
            if std::mem::replace(shown, index) == index { unchanged } else { index }
        });
        let changes: Vec<u8> = changes.collect();
        let mut frame = Frame::from_indexed_pixels(width, height, changes, Some(unchanged));
        frame.dispose = DisposalMethod::Keep;
        frame.delay = if number == 0 || number + 1 == count { PAUSE } else { DELAY };
        let encoder = match &mut encoder {
            Some(encoder) => encoder,
            None => {
                let colours = [palette.concat(), vec![0; 3]].concat();
                let mut new =
                    Encoder::new(Vec::new(), width, height, &colours).map_err(Error::render)?;
                new.set_repeat(Repeat::Infinite).map_err(Error::render)?;
                encoder.insert(new)
            }
        };
        encoder.write_frame(&frame).map_err(Error::render)?;
    }
    encoder.ok_or(Error::Empty)?.into_inner().map_err(Error::render)
}
