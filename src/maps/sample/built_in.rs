//! The samples that come with the program.

use crate::level::{Result, input};

/// Revision 1 reads these too.
pub const SAMPLES: [(&str, &str); 4] = [
    ("ruins", include_str!("../../../config/rulesets/samples/ruins.txt")),
    ("crypt", include_str!("../../../config/rulesets/samples/crypt.txt")),
    ("village", include_str!("../../../config/rulesets/samples/village.txt")),
    ("caves", include_str!("../../../config/rulesets/samples/caves.txt")),
];

pub fn is_name(name: &str) -> bool {
    let name = name.trim_start_matches(input::BUILT_IN_PREFIX);
    SAMPLES.iter().any(|(known, _)| input::same_name(name, known))
}

/// Leaves `name` canonical.
pub fn text(field: &str, name: &mut String) -> Result<&'static str> {
    let is_path = name.contains(['/', '\\', '.']);
    input::built_in("sample", name, &SAMPLES).map_err(|mut error| {
        if is_path {
            error.detail += r#". A job names no files: send the content, such as {"png": BASE64}"#;
        }
        error.at(field)
    })
}
