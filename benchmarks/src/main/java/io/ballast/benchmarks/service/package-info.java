/** The service as users run it: real processes on a real broker, on loopback. */
@NullMarked
package io.ballast.benchmarks.service;

import org.jspecify.annotations.NullMarked;
