/** The made-up market of the demo command. */
@NullMarked
package dev.tickweave.simulator.demo;

import org.jspecify.annotations.NullMarked;
