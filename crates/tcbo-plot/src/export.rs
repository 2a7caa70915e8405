//! From a figure's SVG to files.

use std::fs;
use std::path::Path;

use resvg::{tiny_skia, usvg};

use crate::{Error, Figure};

const POINTS_PER_INCH: f32 = 72.0;
const PNG_PIXELS_PER_POINT: f32 = 3.0;

/// An image format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Vector graphics whose text stays text, set in DejaVu Sans if the viewer has it.
    Svg,
    /// Vector graphics with the font embedded, for LaTeX.
    Pdf,
    /// Pixels, 216 to the inch.
    Png,
}

impl Format {
    const ALL: [Self; 3] = [Self::Svg, Self::Pdf, Self::Png];

    /// The format that a file's extension names, in any case. Use it to refuse a name before a long run.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default();
        let named =
            Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()));
        named.ok_or_else(|| Error::UnknownFormat(path.to_owned()))
    }

    /// The extension, without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png => "png",
        }
    }

    fn convert(self, svg: &str) -> Result<Vec<u8>, Error> {
        match self {
            Self::Svg => Ok(svg.into()),
            Self::Pdf => svg2pdf::to_pdf(&parse(svg)?, Default::default(), Default::default())
                .map_err(Error::render),
            Self::Png => encode_png(&pixels(svg, PNG_PIXELS_PER_POINT, None)?),
        }
    }
}

impl Figure {
    /// The contents of the figure's file in this format.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        format.convert(&self.to_svg()?)
    }

    /// Writes `stem.svg`, `stem.pdf` and `stem.png`, creating their directory if need be.
    pub fn save(&self, stem: impl AsRef<Path>) -> Result<(), Error> {
        let svg = self.to_svg()?;
        Format::ALL.into_iter().try_for_each(|format| {
            // A stem may have a dot of its own, as in rastrigin-2.5.
            let mut path = stem.as_ref().components().as_path().as_os_str().to_owned();
            path.push(format!(".{}", format.extension()));
            write(path.as_ref(), &format.convert(&svg)?)
        })
    }

    /// Writes one file in the format that its extension names, creating its directory if need be.
    pub fn save_as(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write(path.as_ref(), &self.render(Format::from_path(&path)?)?)
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(path, bytes))
        .map_err(|source| Error::Write { path: path.to_owned(), source })
}

/// Only one face is loaded: svg2pdf would write several in hash order.
fn parse(svg: &str) -> Result<usvg::Tree, Error> {
    let mut options = usvg::Options { dpi: POINTS_PER_INCH, ..Default::default() };
    options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
    usvg::Tree::from_str(svg, &options).map_err(Error::render)
}

/// The picture on white, at its own size or cut and padded to `size`.
pub(crate) fn pixels(
    svg: &str,
    per_point: f32,
    size: Option<(u32, u32)>,
) -> Result<tiny_skia::Pixmap, Error> {
    let tree = parse(svg)?;
    let pixels = |points: f32| (points * per_point).round() as u32;
    let (width, height) =
        size.unwrap_or((pixels(tree.size().width()), pixels(tree.size().height())));
    let mut image = tiny_skia::Pixmap::new(width, height).ok_or(Error::Empty)?;
    image.fill(tiny_skia::Color::WHITE);
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(per_point, per_point),
        &mut image.as_mut(),
    );
    Ok(image)
}

fn encode_png(image: &tiny_skia::Pixmap) -> Result<Vec<u8>, Error> {
    // tiny-skia's own encoder favours speed over size.
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    let per_metre = (PNG_PIXELS_PER_POINT * POINTS_PER_INCH / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header().map_err(Error::render)?;
    writer.write_image_data(image.data()).map_err(Error::render)?;
    writer.finish().map_err(Error::render)?;
    Ok(bytes)
}
