"""What each subcommand does and prints, once `cli` has parsed its arguments."""
