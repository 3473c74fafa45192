/**
 * The Kafka Streams topology. {@link io.ballast.app.topology.LearningTopology} draws it, and each
 * processor is one box of the drawing.
 */
@NullMarked
package io.ballast.app.topology;

import org.jspecify.annotations.NullMarked;
