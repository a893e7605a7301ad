/** Where the lake's bytes live: one small interface, with a class per store. */
@NullMarked
package dev.tickweave.lake.objects;

import org.jspecify.annotations.NullMarked;
