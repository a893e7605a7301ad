/** Reads feeds and the replies of NewsAPI, whether polled or saved. */
@NullMarked
package dev.tickweave.recordings.news;

import org.jspecify.annotations.NullMarked;
