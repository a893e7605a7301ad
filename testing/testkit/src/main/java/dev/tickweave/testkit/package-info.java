/** What the tests of several modules share: real servers, packaged services and sample recordings. */
@NullMarked
package dev.tickweave.testkit;

import org.jspecify.annotations.NullMarked;
