/** What a stream task needs to work in batches: a hook before each commit, an outbox and a journal. */
@NullMarked
package dev.tickweave.rules.task;

import org.jspecify.annotations.NullMarked;
