/** Plain Kafka clients, for the commands and for the start of the service. */
@NullMarked
package io.ballast.app.client;

import org.jspecify.annotations.NullMarked;
