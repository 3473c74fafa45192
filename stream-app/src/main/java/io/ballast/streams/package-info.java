/**
 * Ballast as a step of your own Kafka Streams topology. Nothing under {@code io.ballast.app} is an
 * API.
 */
@NullMarked
package io.ballast.streams;

import org.jspecify.annotations.NullMarked;
