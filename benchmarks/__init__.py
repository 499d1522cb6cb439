"""Speed, accuracy, the audit's quality, and fuzzing."""
