/* depthmend: image-guided restoration of depth maps. This header is the whole native API.
 *
 * depthmend_process takes a frame as the sensor gives it, and has the Java library's result.
 * depthmend_register and depthmend_restore are two of its steps alone.
 *
 * No function throws. Every struct starts with its own `size`, so that later versions can add
 * fields at the end: zero a struct, set `size` to its sizeof, then set the fields you need.
 * Options are the exception: start them with depthmend_default_options. */
#ifndef DEPTHMEND_DEPTHMEND_H
#define DEPTHMEND_DEPTHMEND_H

#include <stdint.h>

#ifndef DEPTHMEND_API
#if defined(_WIN32) && defined(DEPTHMEND_BUILDING_DLL)
#define DEPTHMEND_API __declspec(dllexport)
#elif defined(_WIN32)
#define DEPTHMEND_API
#else
#define DEPTHMEND_API __attribute__((visibility("default")))
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum depthmend_status {
  DEPTHMEND_OK = 0,
  DEPTHMEND_INVALID_ARGUMENT = 1,
  DEPTHMEND_OUT_OF_MEMORY = 2,
  DEPTHMEND_CANCELLED = 3,
  DEPTHMEND_INTERNAL_ERROR = 4
};

enum depthmend_preset {
  DEPTHMEND_PRESET_ACCURATE = 0,
  DEPTHMEND_PRESET_FAST = 1,
  DEPTHMEND_PRESET_PAPER = 2
};

enum depthmend_instruction_set {
  DEPTHMEND_ISA_AUTO = 0,     /* the widest that this processor runs */
  DEPTHMEND_ISA_BASELINE = 1, /* x86-64 with SSE2 */
  DEPTHMEND_ISA_AVX2 = 2,     /* with FMA */
  DEPTHMEND_ISA_AVX512 = 3,
  DEPTHMEND_ISA_NEON = 4
};

/* Tells near from far, so that an occlusion shadow can take the background's value. */
enum depthmend_quantity {
  DEPTHMEND_QUANTITY_DEPTH = 0,    /* larger is farther */
  DEPTHMEND_QUANTITY_DISPARITY = 1 /* larger is nearer */
};

enum depthmend_noise_model {
  DEPTHMEND_NOISE_AUTO = 0,     /* chosen from the samples */
  DEPTHMEND_NOISE_CONSTANT = 1, /* the same at every value */
  DEPTHMEND_NOISE_QUADRATIC = 2 /* grows with depth squared, as in stereo and structured light */
};

enum depthmend_data_term {
  DEPTHMEND_DATA_ROBUST_PATCH = 0, /* the paper's: each pixel against a patch of the input */
  DEPTHMEND_DATA_L2_PIXEL = 1      /* each pixel against its own input value */
};

enum depthmend_smoothness_term {
  DEPTHMEND_SMOOTHNESS_ROBUST = 0, /* the paper's */
  DEPTHMEND_SMOOTHNESS_L2 = 1
};

/* Both take the same steps of conjugate gradients, and differ only by rounding. */
enum depthmend_solver {
  DEPTHMEND_SOLVER_EIGEN = 0, /* Eigen's, on a threaded matrix-free product */
  DEPTHMEND_SOLVER_FUSED = 1  /* with its vector operations fused and threaded too */
};

enum depthmend_keep {
  DEPTHMEND_KEEP_ALL = 0,    /* every pixel has a value */
  DEPTHMEND_KEEP_TRUSTED = 1 /* NaN for guesses and flying pixels, as for scanning */
};

enum depthmend_stop_reason {
  DEPTHMEND_STOP_COMPLETED = 0,      /* ran the iterations that were asked for or scheduled */
  DEPTHMEND_STOP_CONVERGED = 1,      /* the mean change fell below the threshold */
  DEPTHMEND_STOP_ITERATION_LIMIT = 2 /* gave up before it did */
};

/* A level is 1/255 of the full range: depth_range for depth, and black to white for colour. */
typedef struct depthmend_options {
  uint32_t size;
  int32_t preset;             /* a depthmend_preset */
  int32_t threads;            /* 0: OMP_NUM_THREADS, or one for each processor */
  int32_t instruction_set;    /* a depthmend_instruction_set */
  int32_t iterations;         /* exactly this many on each grid; 0: the preset's own rule */
  int32_t non_positive_valid; /* nonzero: zero and negative samples are measurements */
  int32_t quantity;           /* a depthmend_quantity */
  double solver_tolerance;    /* relative to each solve's first residual; 0: the preset's own */

  /* The accurate and fast presets. */
  int32_t noise_model; /* a depthmend_noise_model */
  double noise;        /* standard deviation at the median sample; negative: estimate it */
  double smoothing;    /* 1 is the preset's own amount */

  /* The paper preset. */
  int32_t data_term;           /* a depthmend_data_term */
  int32_t smoothness_term;     /* a depthmend_smoothness_term */
  int32_t adaptive_bandwidth;  /* zero: the bandwidth stays at its start */
  int32_t radius;              /* the patch is 2 * radius + 1 pixels wide */
  int32_t max_iterations;      /* the limit when `iterations` is 0 */
  double convergence;          /* stop below this mean change, in levels */
  double depth_range;          /* the value that counts as 1; 0: a high percentile of the samples */
  double alpha;                /* weight of smoothness; negative: follow the ratio of sizes */
  double sigma_space;          /* in pixels */
  double sigma_color;          /* in levels */
  double bandwidth;            /* the starting lambda, in levels */
  double min_bandwidth;        /* in levels */
  double bandwidth_smoothness; /* beta */
  double bandwidth_step;       /* tau */
  int32_t solver;              /* a depthmend_solver */
  int32_t reserved;            /* ignored: earlier headers had padding here */

  /* Every preset. */
  int32_t keep; /* a depthmend_keep */

  /* Only depthmend_process and depthmend_stream_process read the rest. */
  double max_fill_distance; /* in pixels from the nearest sample; negative: no limit */
  double max_uncertainty;   /* in the samples' units; negative: no limit */
  float lowest_valid;       /* samples outside this range are missing */
  float highest_valid;      /* below FLT_MAX, it also turns the summary's assumed_marker off */
  const float* markers;     /* `marker_count` further values that are missing */
  int32_t marker_count;
  int32_t fill_outside;  /* nonzero: fill beyond the sensor's field of view too */
  int32_t correct_shift; /* nonzero: take out a small, clear shift that registration leaves */
} depthmend_options;

/* One frame. Rows are stored top first, and a stride of 0 means that they are packed.
 *
 * A frame without an image has a null `guide` and 0 `guide_channels`. Its `guide_width` and
 * `guide_height` still set the size of the result; if both are 0, that is the depth's. */
typedef struct depthmend_frame {
  uint32_t size;
  int32_t depth_width;
  int32_t depth_height;
  int32_t depth_stride;    /* floats from row to row, of `depth` and of `confidence` */
  const float* depth;      /* NaN and infinity are missing; by default 0 and negatives are too */
  const float* confidence; /* null, or a weight from 0 (missing) to 1 for each sample */
  int32_t guide_width;
  int32_t guide_height;
  int32_t guide_stride;   /* bytes from row to row */
  int32_t guide_channels; /* 1 for grey, 3 for interleaved RGB, or 0 for no guide */
  const uint8_t* guide;
} depthmend_frame;

/* How far the guide's edges lie from those of the registered depth, in pixels of the guide. */
typedef struct depthmend_shift {
  int32_t found; /* zero if nothing was registered, or the depth has too few steps to tell */
  int32_t clear; /* zero if no shift lines the edges up much better than the others */
  double x;
  double y;
} depthmend_shift;

typedef struct depthmend_summary {
  uint32_t size;
  int32_t instruction_set; /* the one that ran */
  int32_t threads;         /* fewer than were asked for if the system had no more */
  int32_t iterations;      /* reweighting iterations, over all grids */
  int32_t solver_steps;    /* rounds of sweeps and conjugate gradient steps, over all solves */
  int32_t stop_reason;     /* a depthmend_stop_reason */
  int32_t noise_model;     /* the one that was used; DEPTHMEND_NOISE_AUTO for the paper preset */
  double noise;            /* as in the options; NaN for the paper preset */
  double assembly_seconds;
  double solver_seconds;
  /* The final bandwidth in the samples' units, in packed rows. It covers the whole frame, on a grid
   * that may be coarser than the guide's, and lives until the restorer's next call. */
  const float* bandwidth;
  int32_t bandwidth_width;
  int32_t bandwidth_height;
  /* Of the frame, from 0 to 1: what was neither measured nor is borne out by the surfaces around
   * it. It is the same for any `keep`. */
  double guessed_share;

  /* Only depthmend_process and depthmend_stream_process set the rest. */
  double missing_share; /* of the input's samples */
  /* The largest sample if it is plainly no measurement, such as 65535; otherwise NaN. */
  double assumed_marker;
  int32_t far_plane; /* nonzero if that marker is a renderer's background, which the result keeps */
  int32_t empty;     /* nonzero for a stream's frame with no sample in view */
  depthmend_shift shift;      /* what is left */
  depthmend_shift correction; /* what `correct_shift` took out */
  double registration_seconds;
} depthmend_summary;

/* With OpenCV's conventions: pixel centres at whole numbers, x right, y down, z forward. */
typedef struct depthmend_camera {
  int32_t width;
  int32_t height;
  int32_t fisheye; /* nonzero for the equidistant model of OpenCV's fisheye module */
  double fx;
  double fy;
  double cx;
  double cy;
  double distortion[8]; /* k1, k2, p1, p2, k3, k4, k5, k6; or a fisheye's k1 to k4 */
} depthmend_camera;

/* Takes a point p to rotation * p + translation. */
typedef struct depthmend_pose {
  double rotation[9];    /* row by row */
  double translation[3]; /* in the samples' units */
} depthmend_pose;

enum depthmend_measure {
  DEPTHMEND_MEASURE_Z = 0,
  DEPTHMEND_MEASURE_RADIAL = 1, /* the distance along the ray */
  DEPTHMEND_MEASURE_DISPARITY = 2,
  DEPTHMEND_MEASURE_POINTS = 3 /* the frame is 3 wide, and each row is a point's x, y and z */
};

typedef struct depthmend_rig {
  uint32_t size;
  int32_t measure;          /* a depthmend_measure */
  depthmend_camera source;  /* of the samples; not used for points */
  depthmend_camera target;  /* the guide's; each function says at which size */
  depthmend_pose pose;      /* from the source to the target */
  double disparity_product; /* for disparities: depth times disparity */
} depthmend_rig;

/* How the guide's camera has moved since a stream's last frame. */
typedef struct depthmend_motion {
  uint32_t size;
  depthmend_camera camera; /* at any size; its distortion is not used */
  depthmend_pose back;     /* from this frame to the last */
} depthmend_motion;

enum depthmend_format {
  DEPTHMEND_FORMAT_FLOAT = 0,
  DEPTHMEND_FORMAT_UINT8 = 1, /* as a guide, grey */
  DEPTHMEND_FORMAT_UINT16 = 2,
  DEPTHMEND_FORMAT_RGB = 3, /* a byte for each letter; alpha is ignored */
  DEPTHMEND_FORMAT_BGR = 4,
  DEPTHMEND_FORMAT_RGBA = 5,
  DEPTHMEND_FORMAT_BGRA = 6 /* also little-endian words of 0xAARRGGBB */
};

/* Rows in the caller's memory, top first, in this machine's byte order and alignment. */
typedef struct depthmend_image {
  const void* data;
  int32_t format; /* a depthmend_format */
  int32_t width;
  int32_t height;
  int64_t stride; /* bytes from row to row; 0 if they are packed */
} depthmend_image;

/* The same for a map of the result's size. UINT16 is rounded and held to 1 to 65535, and has 0 for
 * a hole; FLOAT has NaN. */
typedef struct depthmend_target {
  void* data;
  int32_t format;
  int64_t stride;
} depthmend_target;

/* One frame as the sensor gives it. */
typedef struct depthmend_input {
  uint32_t size;
  depthmend_image depth; /* FLOAT, UINT8 or UINT16; points are FLOAT */
  /* Null `data` for none, or of the depth's size. FLOAT has weights from 0 (missing) to 1. UINT8
   * counts in proportion to its largest value, unless it holds ARKit's three levels. */
  depthmend_image confidence;
  /* It sets the result's size. With null `data` only that is used; 0 x 0 is then the depth's. */
  depthmend_image guide;
  /* Null if the depth is in the guide's view already. Its target has the guide's size. */
  const depthmend_rig* rig;
  const depthmend_motion* motion; /* for a stream; null: estimate it from the guides */
  /* Nonzero if the sensor may see only a part of the guide's view, as any with a rig may. */
  int32_t partial_view;
} depthmend_input;

/* It may share memory with the input's depth, unless that is points. After a failure its content
 * is undefined. */
typedef struct depthmend_output {
  uint32_t size;
  depthmend_target depth;
  depthmend_target uncertainty; /* null `data` for none; the paper preset has none to give */
} depthmend_output;

/* The names of the maps that depthmend_plane gives, all in the samples' units. */
#define DEPTHMEND_PLANE_BANDWIDTH "bandwidth"
/* A bound that the error stays under nine times in ten. The paper preset has none. */
#define DEPTHMEND_PLANE_UNCERTAINTY "uncertainty"
/* The samples in the guide's view, with NaN for holes, if depthmend_process had a rig. */
#define DEPTHMEND_PLANE_REGISTERED "registered"

/* Called on the restoring thread with the share of the work done. Return nonzero to cancel. */
typedef int32_t (*depthmend_progress)(double fraction, void* user_data);

/* Keeps working memory and sleeping threads between frames. One thread at a time may use it. It
 * works in a forked child too, unless it was in a call at the fork. */
typedef struct depthmend_restorer depthmend_restorer;

/* A restorer with a history of its frames. */
typedef struct depthmend_stream depthmend_stream;

DEPTHMEND_API const char* depthmend_version(void);

/* Nonzero if this build has the instruction set and this processor runs it. */
DEPTHMEND_API int32_t depthmend_supports(int32_t instruction_set);

/* `size` is sizeof(depthmend_options). */
DEPTHMEND_API void depthmend_default_options(depthmend_options* options, uint32_t size);

/* Null if there is no memory for it. */
DEPTHMEND_API depthmend_restorer* depthmend_create(void);

/* Accepts null. */
DEPTHMEND_API void depthmend_destroy(depthmend_restorer* restorer);

/* Finds a frame's holes, registers it, restores it, leaves holes where the options' limits say, and
 * writes the result in the samples' units. Returns a depthmend_status. `summary` and `progress` may
 * be null. */
DEPTHMEND_API int32_t depthmend_process(depthmend_restorer* restorer,
                                        const depthmend_options* options,
                                        const depthmend_input* input,
                                        const depthmend_output* output, depthmend_summary* summary,
                                        depthmend_progress progress, void* user_data);

/* The method alone, which fills every hole. Writes guide_width * guide_height floats, in the
 * samples' units, to `result`, and returns a depthmend_status. `summary` and `progress` may be
 * null. */
DEPTHMEND_API int32_t depthmend_restore(depthmend_restorer* restorer,
                                        const depthmend_options* options,
                                        const depthmend_frame* frame, float* result,
                                        depthmend_summary* summary, depthmend_progress progress,
                                        void* user_data);

/* A map from the restorer's last restoration, in packed rows, or null if it made none of this name.
 * It covers the whole frame, on a grid that may be coarser than the guide's, and lives until the
 * restorer next restores or loads a model. `width` and `height` may be null. */
DEPTHMEND_API const float* depthmend_plane(const depthmend_restorer* restorer, const char* name,
                                           int32_t* width, int32_t* height);

/* Makes the restorer use a model file's content in place of the built-in model, or that again if
 * `content` is null. It must then be called with the model's preset. Returns a depthmend_status;
 * after a failure the restorer keeps the model that it had. */
DEPTHMEND_API int32_t depthmend_load_model(depthmend_restorer* restorer, const uint8_t* content,
                                           int64_t size);

/* Draws a frame's samples into another camera's view, with z along that camera's axis. It writes
 * the target's width * height floats to `depth`, with NaN for holes, and as many to `confidence`
 * unless that is null. Scale the target to about the density of the samples. The frame's guide is
 * not used. Returns a depthmend_status. */
DEPTHMEND_API int32_t depthmend_register(depthmend_restorer* restorer,
                                         const depthmend_options* options, const depthmend_rig* rig,
                                         const depthmend_frame* frame, float* depth,
                                         float* confidence);

/* Null if there is no memory for it. */
DEPTHMEND_API depthmend_stream* depthmend_stream_create(void);

/* Accepts null. */
DEPTHMEND_API void depthmend_stream_destroy(depthmend_stream* stream);

/* For depthmend_plane, depthmend_load_model and depthmend_last_error. The stream owns it. */
DEPTHMEND_API depthmend_restorer* depthmend_stream_restorer(depthmend_stream* stream);

/* As depthmend_process, for the next frame of a video, with the accurate or the fast preset. A
 * frame with no valid sample gives holes, and leaves the history as it is. */
DEPTHMEND_API int32_t depthmend_stream_process(depthmend_stream* stream,
                                               const depthmend_options* options,
                                               const depthmend_input* input,
                                               const depthmend_output* output,
                                               depthmend_summary* summary,
                                               depthmend_progress progress, void* user_data);

/* The same for depthmend_restore. If `motion` is null it is estimated from the guides. */
DEPTHMEND_API int32_t depthmend_stream_restore(depthmend_stream* stream,
                                               const depthmend_options* options,
                                               const depthmend_frame* frame,
                                               const depthmend_motion* motion, float* result,
                                               depthmend_summary* summary,
                                               depthmend_progress progress, void* user_data);

/* Forgets the history. Accepts null. */
DEPTHMEND_API void depthmend_stream_reset(depthmend_stream* stream);

/* Why the restorer's last call failed, or an empty string. It lives until the next call. */
DEPTHMEND_API const char* depthmend_last_error(const depthmend_restorer* restorer);

#ifdef __cplusplus
}
#endif

#endif /* DEPTHMEND_DEPTHMEND_H */
