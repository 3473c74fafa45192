/**
 * Starts and stops the service: the broker if there is none, the topics, Kafka Streams and HTTP.
 */
@NullMarked
package io.ballast.app.service;

import org.jspecify.annotations.NullMarked;
