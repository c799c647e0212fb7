// A weighted median that is only worked out when it would change something.
#pragma once

#include <algorithm>
#include <array>

namespace depthmend::multiscale {

class Ballot {
 public:
  static constexpr int kCapacity = 64;

  // A vote's weight is its standing times its conviction. Returns false if the ballot is full.
  bool add(float depth, float standing, float conviction) {
    if (count_ == kCapacity) return false;
    votes_[count_++] = {depth, standing * conviction};
    standing_ += standing;
    return true;
  }

  // The pixel's own depth counts as one more vote, which unconvinced voters cannot overturn.
  float decide(float own) {
    constexpr float kOwnShare = 0.6F;  // of all the other votes together
    constexpr float kQuorum = 0.25F;
    constexpr float kAgreement = 0.25F;
    float total = 0;
    float above = 0;
    float below = 0;
    for (int i = 0; i < count_; ++i) {
      total += votes_[i].weight;
      above += votes_[i].depth > own + kAgreement ? votes_[i].weight : 0;
      below += votes_[i].depth < own - kAgreement ? votes_[i].weight : 0;
    }
    float majority = (total + kOwnShare * std::max(total, kQuorum * standing_)) / 2;
    if (std::max(above, below) <= majority) return own;
    const float side = above > below ? 1 : -1;
    std::sort(votes_.begin(), votes_.begin() + count_,
              [=](const Vote& a, const Vote& b) { return side * a.depth > side * b.depth; });
    for (int i = 0; i < count_; ++i) {
      majority -= votes_[i].weight;
      if (majority < 0) return votes_[i].depth;
    }
    return own;
  }

 private:
  struct Vote {
    float depth;
    float weight;
  };

  std::array<Vote, kCapacity> votes_;
  int count_ = 0;
  float standing_ = 0;
};

}  // namespace depthmend::multiscale
