/** What the pollers share: when to poll, how to fetch, and how each source is doing. It holds no beans, so other services are unaffected. */
@NullMarked
package dev.tickweave.polling;

import org.jspecify.annotations.NullMarked;
