/** What is made of many headlines at once: clusters for the chart, and studies. */
@NullMarked
package dev.tickweave.dashboard.news;

import org.jspecify.annotations.NullMarked;
