package io.github.depthmend.batch.internal.export;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import java.time.Duration;
import java.util.Optional;

/**
 * What is known of one result without reading its frame.
 *
 * @param number as in its file's name
 * @param time its guide's
 * @param pose takes a point of that camera to the world
 */
public record Shot(String number, Duration time, Optional<Camera> camera, Optional<Pose> pose) {}
