/** What the dashboard and Prometheus cost the stream. */
@NullMarked
package io.ballast.benchmarks.dashboard;

import org.jspecify.annotations.NullMarked;
