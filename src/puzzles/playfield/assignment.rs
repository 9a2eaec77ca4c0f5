//! The cheapest way to give each box a goal of its own, by the Hungarian method.

/// The most rows. The work grows with the cube of this.
pub const MAX_ROWS: usize = 24;

/// The least sum of one cost from each row, no two from one column. There are as many columns as `rows`.
pub fn least_total(rows: &[&[u16]]) -> u64 {
    const FREE: usize = usize::MAX;
    let count = rows.len();
    // Column `count` is a spare, which holds the row that is being placed.
    let mut row_of = [FREE; MAX_ROWS + 1];
    let mut row_price = [0_i32; MAX_ROWS];
    let mut column_price = [0_i32; MAX_ROWS + 1];
    for new_row in 0..count {
        let mut slack = [i32::MAX; MAX_ROWS + 1];
        let mut came_from = [count; MAX_ROWS + 1];
        let mut is_visited = [false; MAX_ROWS + 1];
        let mut column = count;
        row_of[column] = new_row;
        while row_of[column] != FREE {
            is_visited[column] = true;
            let row = row_of[column];
            let mut nearest = count;
            for other in 0..count {
                if is_visited[other] {
                    continue;
                }
                let cost = i32::from(rows[row][other]) - row_price[row] - column_price[other];
                if cost < slack[other] {
                    slack[other] = cost;
                    came_from[other] = column;
                }
                if slack[other] < slack[nearest] {
                    nearest = other;
                }
            }
            let change = slack[nearest];
            for other in 0..=count {
                if is_visited[other] {
                    row_price[row_of[other]] += change;
                    column_price[other] -= change;
                } else {
                    slack[other] -= change;
                }
            }
            column = nearest;
        }
        while column != count {
            row_of[column] = row_of[came_from[column]];
            column = came_from[column];
        }
    }
    (0..count).map(|column| u64::from(rows[row_of[column]][column])).sum()
}
