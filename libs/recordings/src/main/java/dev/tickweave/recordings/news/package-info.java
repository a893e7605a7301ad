/** What NewsAPI and feeds have in common: an entry, not yet checked. */
@NullMarked
package dev.tickweave.news.story;

import org.jspecify.annotations.NullMarked;
