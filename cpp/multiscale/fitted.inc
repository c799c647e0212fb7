// Written by bench/tune.py; read by fitted.cpp and by the Java reference.

// accurate, fill
//  one  octave    last   ratio   noise   clean   sharp  sparse
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // smoothness
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // falloff
  2.079,      0,      0,      0,      0,      0,      0,      0,  // luma_sigma
  1.609,      0,      0,      0,      0,      0,      0,      0,  // chroma_sigma
  0.405,      0,      0,      0,      0,      0,      0,      0,  // guide_noise_gain
 -3.507,      0,      0,      0,      0,      0,      0,      0,  // color_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_gain
  2.996,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_start
  2.079,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_end
  0.405,      0,      0,      0,      0,      0,      0,      0,  // plain_bandwidth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // knee
 -2.659,      0,      0,      0,      0,      0,      0,      0,  // tail
  3.401,      0,      0,      0,      0,      0,      0,      0,  // data_knee
  0.405,      0,      0,      0,      0,      0,      0,      0,  // slope_scale
  0.916,      0,      0,      0,      0,      0,      0,      0,  // slope_window
 -2.813,      0,      0,      0,      0,      0,      0,      0,  // slope_shrink
  2.079,      0,      0,      0,      0,      0,      0,      0,  // shadow_depth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // shadow_release
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_scale
  0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_reach
 -0.105,      0,      0,      0,      0,      0,      0,      0,  // footprint
 -1.609,      0,      0,      0,      0,      0,      0,      0,  // softness
      0,      0,      0,      0,      0,      0,      0,      0,  // data_diagonal
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // overshoot
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // leeway

// accurate, sensor
//  one  octave    last   ratio   noise   clean   sharp  sparse
  1.099,      0,      0, -0.300,      0,      0,      0,      0,  // smoothness
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // falloff
  2.079,      0,      0,      0,      0,      0,      0,      0,  // luma_sigma
  1.609,      0,      0,      0,      0,      0,      0,      0,  // chroma_sigma
  0.405,      0,      0,      0,      0,      0,      0,      0,  // guide_noise_gain
 -1.897,      0,      0,      0,      0,      0,      0,      0,  // color_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_gain
  1.609,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_start
  0.405,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_end
  0.405,      0,      0,      0,      0,      0,      0,      0,  // plain_bandwidth
 -1.050,      0,      0,      0,      0,      0,      0,      0,  // knee
 -2.659,      0,      0,      0,      0,      0,      0,      0,  // tail
  2.079,      0,      0,      0,      0,      0,      0,      0,  // data_knee
  0.405,      0,      0,      0,      0,      0,      0,      0,  // slope_scale
  0.916,      0,      0,      0,      0,      0,      0,      0,  // slope_window
 -2.813,      0,      0,      0,      0,      0,      0,      0,  // slope_shrink
  2.079,      0,      0,      0,      0,      0,      0,      0,  // shadow_depth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // shadow_release
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_scale
  0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_reach
 -0.105,      0,      0,      0,      0,      0,      0,      0,  // footprint
 -1.609,      0,      0,      0,      0,      0,      0,      0,  // softness
      0,      0,      0,      0,      0,      0,      0,      0,  // data_diagonal
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // overshoot
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // leeway

// accurate, refine
//  one  octave    last   ratio   noise   clean   sharp  sparse
  1.504,  1.600,      0, -0.400,      0, -1.500,      0,      0,  // smoothness
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // falloff
  2.079,      0,      0,      0,      0,      0,      0,      0,  // luma_sigma
  1.609,      0,      0,      0,      0,      0,      0,      0,  // chroma_sigma
  0.405,      0,      0,      0,      0,      0,      0,      0,  // guide_noise_gain
 -1.609, -0.300,      0,      0,      0,      0,      0,      0,  // color_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_gain
  1.609,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_start
 -0.223,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_end
  0.405,      0,      0,      0,      0,      0,      0,      0,  // plain_bandwidth
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // knee
 -2.659,      0,      0,      0,      0,      0,      0,      0,  // tail
  2.079,      0,      0,      0,      0,      0,      0,      0,  // data_knee
  0.405,      0,      0,      0,      0,      0,      0,      0,  // slope_scale
  0.916,      0,      0,      0,      0,      0,      0,      0,  // slope_window
 -2.813,      0,      0,      0,      0,      0,      0,      0,  // slope_shrink
  2.079,      0,      0,      0,      0,      0,      0,      0,  // shadow_depth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // shadow_release
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_scale
  0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_reach
 -0.105,      0,      0,      0,      0,      0, -1.000,      0,  // footprint
 -1.609,      0,      0,      0,      0,      0,      0,      0,  // softness
      0, -0.700,      0,      0,      0,      0,      0,      0,  // data_diagonal
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // overshoot
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // leeway

// fast, fill
//  one  octave    last   ratio   noise   clean   sharp  sparse
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // smoothness
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // falloff
  2.079,      0,      0,      0,      0,      0,      0,      0,  // luma_sigma
  1.609,      0,      0,      0,      0,      0,      0,      0,  // chroma_sigma
  0.405,      0,      0,      0,      0,      0,      0,      0,  // guide_noise_gain
 -3.507,      0,      0,      0,      0,      0,      0,      0,  // color_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_gain
  2.996,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_start
  2.079,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_end
  0.405,      0,      0,      0,      0,      0,      0,      0,  // plain_bandwidth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // knee
 -2.659,      0,      0,      0,      0,      0,      0,      0,  // tail
  3.401,      0,      0,      0,      0,      0,      0,      0,  // data_knee
  0.405,      0,      0,      0,      0,      0,      0,      0,  // slope_scale
  0.916,      0,      0,      0,      0,      0,      0,      0,  // slope_window
 -2.813,      0,      0,      0,      0,      0,      0,      0,  // slope_shrink
  2.079,      0,      0,      0,      0,      0,      0,      0,  // shadow_depth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // shadow_release
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_scale
  0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_reach
 -0.105,      0,      0,      0,      0,      0,      0,      0,  // footprint
 -1.609,      0,      0,      0,      0,      0,      0,      0,  // softness
      0,      0,      0,      0,      0,      0,      0,      0,  // data_diagonal
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // overshoot
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // leeway

// fast, sensor
//  one  octave    last   ratio   noise   clean   sharp  sparse
  1.099,      0,      0, -0.300,      0,      0,      0,      0,  // smoothness
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // falloff
  2.079,      0,      0,      0,      0,      0,      0,      0,  // luma_sigma
  1.609,      0,      0,      0,      0,      0,      0,      0,  // chroma_sigma
  0.405,      0,      0,      0,      0,      0,      0,      0,  // guide_noise_gain
 -1.897,      0,      0,      0,      0,      0,      0,      0,  // color_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_gain
  1.609,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_start
  0.405,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_end
  0.405,      0,      0,      0,      0,      0,      0,      0,  // plain_bandwidth
 -1.050,      0,      0,      0,      0,      0,      0,      0,  // knee
 -2.659,      0,      0,      0,      0,      0,      0,      0,  // tail
  2.079,      0,      0,      0,      0,      0,      0,      0,  // data_knee
  0.405,      0,      0,      0,      0,      0,      0,      0,  // slope_scale
  0.916,      0,      0,      0,      0,      0,      0,      0,  // slope_window
 -2.813,      0,      0,      0,      0,      0,      0,      0,  // slope_shrink
  2.079,      0,      0,      0,      0,      0,      0,      0,  // shadow_depth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // shadow_release
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_scale
  0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_reach
 -0.105,      0,      0,      0,      0,      0,      0,      0,  // footprint
 -1.609,      0,      0,      0,      0,      0,      0,      0,  // softness
      0,      0,      0,      0,      0,      0,      0,      0,  // data_diagonal
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // overshoot
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // leeway

// fast, refine
//  one  octave    last   ratio   noise   clean   sharp  sparse
  1.504,  1.600,      0, -0.400,      0, -1.500,      0,      0,  // smoothness
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // falloff
  2.079,      0,      0,      0,      0,      0,      0,      0,  // luma_sigma
  1.609,      0,      0,      0,      0,      0,      0,      0,  // chroma_sigma
  0.405,      0,      0,      0,      0,      0,      0,      0,  // guide_noise_gain
 -1.609, -0.300,      0,      0,      0,      0,      0,      0,  // color_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_floor
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // plain_gain
  1.609,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_start
 -0.223,      0,      0,      0,      0,      0,      0,      0,  // bandwidth_end
  0.405,      0,      0,      0,      0,      0,      0,      0,  // plain_bandwidth
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // knee
 -2.659,      0,      0,      0,      0,      0,      0,      0,  // tail
  2.079,      0,      0,      0,      0,      0,      0,      0,  // data_knee
  0.405,      0,      0,      0,      0,      0,      0,      0,  // slope_scale
  0.916,      0,      0,      0,      0,      0,      0,      0,  // slope_window
 -2.813,      0,      0,      0,      0,      0,      0,      0,  // slope_shrink
  2.079,      0,      0,      0,      0,      0,      0,      0,  // shadow_depth
  0.693,      0,      0,      0,      0,      0,      0,      0,  // shadow_release
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_scale
  0.693,      0,      0,      0,      0,      0,      0,      0,  // edge_reach
 -0.105,      0,      0,      0,      0,      0, -1.000,      0,  // footprint
 -1.609,      0,      0,      0,      0,      0,      0,      0,  // softness
      0, -0.700,      0,      0,      0,      0,      0,      0,  // data_diagonal
 -1.204,      0,      0,      0,      0,      0,      0,      0,  // overshoot
 -0.693,      0,      0,      0,      0,      0,      0,      0,  // leeway
