/** The service's settings: where they come from, and what they mean for Kafka's clients. */
@NullMarked
package io.ballast.app.config;

import org.jspecify.annotations.NullMarked;
