//! The command line, as a user's scripts drive it.

mod by_hand;
mod commands;
mod folder;
mod killed;
mod manual;
mod oracle;
mod outputs;
mod stored;
