//! The SVG picture, in pixels.

use std::io::{self, Write};

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Options, Resolvers, Tree};

use super::svg::Picture;

/// Draws piece by piece, since the tree of a million cells would take gigabytes.
pub(super) fn write(
    picture: &Picture<'_, '_>,
    progress: &dyn Fn(usize),
    out: &mut impl Write,
) -> io::Result<()> {
    let [width, height] = picture.pixels;
    let mut pixmap =
        Pixmap::new(width, height).ok_or_else(|| io::Error::other("the picture has no area"))?;
    pixmap.fill(Color::WHITE);
    let (head, options, resolvers) = (picture.head(), Options::default(), Resolvers::default());
    picture.draw(progress, |piece| {
        let tree = Tree::from_str(&format!("{head}{piece}</svg>"), &options, &resolvers);
        resvg::render(
            &tree.map_err(io::Error::other)?,
            Transform::identity(),
            &mut pixmap.as_mut(),
        );
        Ok(())
    })?;
    out.write_all(&pixmap.encode_png().map_err(io::Error::other)?)
}
