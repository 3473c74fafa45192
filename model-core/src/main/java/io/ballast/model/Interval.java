package io.ballast.model;

/** A range that holds the true target as often as {@code model.coverage} says, on average. */
public record Interval(double low, double high) {}
