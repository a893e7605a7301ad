package dev.tickweave.sentiment.training;

import dev.tickweave.sentiment.Tone;

/** A headline and its label. */
record Headline(String text, Tone tone) {}
