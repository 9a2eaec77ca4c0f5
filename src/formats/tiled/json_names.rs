//! How the names of Tiled's JSON correspond to those of TMX.

/// A JSON list whose items are elements.
pub struct List {
    pub field: &'static str,
    pub element: &'static str,
    /// Whether TMX wraps the items in an element, and its name.
    pub wrapper: Option<&'static str>,
}

const fn list(field: &'static str, element: &'static str, wrapper: Option<&'static str>) -> List {
    List { field, element, wrapper }
}

/// In the order in which Tiled must meet them in TMX.
pub const LISTS: [List; 10] = [
    list("tilesets", "tileset", None),
    list("terrains", "terrain", Some("terraintypes")),
    list("tiles", "tile", None),
    list("wangsets", "wangset", Some("wangsets")),
    list("colors", "wangcolor", None),
    list("cornercolors", "wangcornercolor", None),
    list("edgecolors", "wangedgecolor", None),
    list("wangtiles", "wangtile", None),
    list("animation", "frame", Some("animation")),
    list("objects", "object", None),
];

/// JSON objects that are elements of the same name.
pub const SINGLES: [&str; 4] = ["tileoffset", "grid", "transformations", "objectgroup"];

/// Each kind of layer: its `type` in JSON, and its element.
pub const LAYERS: [(&str, &str); 4] =
    [("tilelayer", "layer"), ("objectgroup", "objectgroup"), ("imagelayer", "imagelayer"), ("group", "group")];

/// The fields that describe an image, and the attributes of the `image` element that they are.
pub const IMAGE_FIELDS: [(&str, &str); 4] =
    [("image", "source"), ("imagewidth", "width"), ("imageheight", "height"), ("transparentcolor", "trans")];

/// Our own field for an embedded PNG in base64. Tiled's JSON has none, and Tiled ignores this one.
pub const IMAGE_DATA: &str = "imagedata";

/// Shapes that are `true` in JSON, and an empty element in TMX.
pub const PLAIN_SHAPES: [&str; 3] = ["ellipse", "point", "capsule"];

/// Shapes that are a list of points.
pub const POINT_SHAPES: [&str; 2] = ["polygon", "polyline"];
