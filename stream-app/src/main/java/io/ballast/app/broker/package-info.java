/** A real Kafka broker in this process, so that nothing needs Docker. */
@NullMarked
package io.ballast.app.broker;

import org.jspecify.annotations.NullMarked;
