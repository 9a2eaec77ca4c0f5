//! Run lengths, as XSB boards and LURD moves have them.

const DEEPEST_GROUP: usize = 16;

/// Writes out runs such as `3#` and `2(ul)`. `None` if one is broken, or there are over `most` symbols.
pub fn expand(text: &str, most: usize) -> Option<Vec<char>> {
    let mut symbols = Vec::new();
    let mut groups = Vec::new();
    let mut count = None::<usize>;
    for symbol in text.chars() {
        let (start, times) = match (symbol, symbol.to_digit(10)) {
            (_, Some(digit)) => {
                count = Some(count.unwrap_or(0) * 10 + digit as usize).filter(|&count| (1..=most).contains(&count));
                count?;
                continue;
            }
            ('(', _) if groups.len() < DEEPEST_GROUP => {
                groups.push((symbols.len(), count.take().unwrap_or(1)));
                continue;
            }
            (')', _) => groups.pop().filter(|&(start, _)| count.is_none() && start < symbols.len())?,
            _ => {
                symbols.push(symbol);
                (symbols.len() - 1, count.take().unwrap_or(1))
            }
        };
        let run = start..symbols.len();
        if start + run.len() * times > most {
            return None;
        }
        (1..times).for_each(|_| symbols.extend_from_within(run.clone()));
    }
    (groups.is_empty() && count.is_none()).then_some(symbols)
}
