/** A Kafka broker and a PostgreSQL server that run from a folder and listen on loopback only. */
@NullMarked
package dev.tickweave.embedded;

import org.jspecify.annotations.NullMarked;
