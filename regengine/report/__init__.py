"""What each job says, as one Document. A report reads public results, and computes nothing."""
