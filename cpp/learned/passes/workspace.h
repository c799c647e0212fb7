// The working memory that the steps use in turn. None of them leaves anything in it for the next.
#pragma once

#include "common/scratch.h"
#include "learned/network/network.h"

namespace depthmend::learned {

struct Workspace {
  Network network;
  Scratch scratch;
};

}  // namespace depthmend::learned
