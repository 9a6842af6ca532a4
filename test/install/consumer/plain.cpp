// A file without rules.
int status() { return 0; }
