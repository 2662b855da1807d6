//! `--follow`.

use super::{Format, Status};
use crate::check::Trick;
use crate::design::following::FollowedCard;

#[derive(Clone, clap::Args)]
pub struct Follow {
    /// Follow this card, or the one that this variable holds, through every step (repeatable)
    #[arg(long, value_name = "CARD")]
    follow: Vec<String>,
}

impl Follow {
    pub fn cards(&self, trick: &Trick, format: Format) -> Result<Vec<FollowedCard>, Status> {
        let card = |name: &String| {
            FollowedCard::named(trick, name).map_err(|(message, help)| format.refuse(&message, Some(&help)))
        };
        self.follow.iter().map(card).collect()
    }
}
