package drivers

// BreakLabel marks the first sample after a gap that was too long to fill in, such as a night's sleep of the computer.
// The sample count leaves out most of that time.
const BreakLabel = "BAD_break"
