// The planar pose from ranges by Ceres Solver and by its TinySolver. CeresPeer.cs compiles it and writes its input.
// Input, for each epoch: the number of ranges and the start (x y yaw), then for each range the tag (x y), the anchor
// (x y), the height between them and the range.
// Output: one line of JSON with microseconds an epoch, then for each epoch x y yaw by Ceres and x y yaw by TinySolver.
#include <ceres/ceres.h>
#include <ceres/tiny_solver.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;
using Pose = Eigen::Vector3d;

struct Range {
  double tag_x, tag_y, anchor_x, anchor_y, height, metres;
};

struct Epoch {
  Pose start, by_ceres, by_tiny;
  std::vector<Range> ranges;
};

// Residuals and their analytic Jacobian. TinySolver stores it by columns and Ceres by rows, hence the strides.
void Linearise(const Range* ranges, int count, const double* pose, double* residuals, double* jacobian, int row, int column) {
  const double cosine = std::cos(pose[2]), sine = std::sin(pose[2]);
  for (int i = 0; i < count; ++i) {
    const Range& range = ranges[i];
    const double arm_x = cosine * range.tag_x - sine * range.tag_y, arm_y = sine * range.tag_x + cosine * range.tag_y;
    const double dx = pose[0] + arm_x - range.anchor_x, dy = pose[1] + arm_y - range.anchor_y;
    const double distance = std::sqrt(dx * dx + dy * dy + range.height * range.height);
    residuals[i] = distance - range.metres;
    if (jacobian != nullptr) {
      const double inverse = 1 / distance;
      jacobian[i * row] = dx * inverse;
      jacobian[i * row + column] = dy * inverse;
      jacobian[i * row + 2 * column] = (dy * arm_x - dx * arm_y) * inverse;
    }
  }
}

class CeresCost final : public ceres::SizedCostFunction<ceres::DYNAMIC, 3> {
 public:
  CeresCost(const Range* ranges, int count) : ranges_(ranges) { set_num_residuals(count); }

  bool Evaluate(const double* const* pose, double* residuals, double** jacobians) const override {
    Linearise(ranges_, num_residuals(), pose[0], residuals, jacobians == nullptr ? nullptr : jacobians[0], 3, 1);
    return true;
  }

 private:
  const Range* ranges_;
};

struct TinyCost {
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = 3 };

  const std::vector<Range>& ranges;

  int NumResiduals() const { return static_cast<int>(ranges.size()); }

  bool operator()(const double* pose, double* residuals, double* jacobian) const {
    Linearise(ranges.data(), NumResiduals(), pose, residuals, jacobian, 1, NumResiduals());
    return true;
  }
};

double MicrosecondsSince(Clock::time_point start) {
  return std::chrono::duration<double, std::micro>(Clock::now() - start).count();
}

double Median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

// Microseconds of every epoch in every pass. A pass of Ceres outlasts a time slice, so another process would lengthen
// nearly all of them, and flatter agv-edge. An epoch's median is free of that.
struct Times {
  std::vector<std::vector<double>> by_epoch;

  double Mean() const {
    double sum = 0;
    for (const auto& times : by_epoch) {
      sum += Median(times);
    }
    return sum / by_epoch.size();
  }
};

struct Passes {
  Times solve, whole;

  explicit Passes(size_t epochs) {
    solve.by_epoch.resize(epochs);
    whole.by_epoch.resize(epochs);
  }
};

void PassOfCeres(std::vector<Epoch>& epochs, bool one_block, Passes& passes) {
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_NORMAL_CHOLESKY;
  options.logging_type = ceres::SILENT;
  for (size_t index = 0; index < epochs.size(); ++index) {
    Epoch& epoch = epochs[index];
    epoch.by_ceres = epoch.start;
    const auto started = Clock::now();
    ceres::Problem problem;
    const int count = static_cast<int>(epoch.ranges.size()), block = one_block ? count : 1;
    for (int first = 0; first < count; first += block) {
      problem.AddResidualBlock(new CeresCost(&epoch.ranges[first], block), nullptr, epoch.by_ceres.data());
    }
    ceres::Solver::Summary summary;
    const auto built = Clock::now();
    ceres::Solve(options, &problem, &summary);
    const double solve = MicrosecondsSince(built), whole = MicrosecondsSince(started);
    passes.solve.by_epoch[index].push_back(solve);
    passes.whole.by_epoch[index].push_back(whole);
  }
}

// Timed as a whole, because reading the clock would be a real part of so short a solve.
double PassOfTiny(std::vector<Epoch>& epochs) {
  ceres::TinySolver<TinyCost> solver;
  const auto started = Clock::now();
  for (Epoch& epoch : epochs) {
    epoch.by_tiny = epoch.start;
    solver.Solve(TinyCost{epoch.ranges}, &epoch.by_tiny);
  }
  return MicrosecondsSince(started) / epochs.size();
}

std::vector<Epoch> Read(const char* path) {
  std::ifstream input(path);
  std::vector<Epoch> epochs;
  for (size_t count; input >> count;) {
    Epoch& epoch = epochs.emplace_back();
    input >> epoch.start[0] >> epoch.start[1] >> epoch.start[2];
    epoch.ranges.resize(count);
    for (Range& range : epoch.ranges) {
      input >> range.tag_x >> range.tag_y >> range.anchor_x >> range.anchor_y >> range.height >> range.metres;
    }
  }
  return epochs;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<Epoch> epochs = argc == 2 ? Read(argv[1]) : std::vector<Epoch>();
  if (epochs.empty()) {
    std::fputs("usage: ceres_peer FILE_OF_EPOCHS\n", stderr);
    return 2;
  }

  Passes one_block(epochs.size()), many_blocks(epochs.size());
  std::vector<double> tiny;
  for (const auto started = Clock::now(); MicrosecondsSince(started) < 1e6;) {
    PassOfCeres(epochs, false, many_blocks);
    PassOfCeres(epochs, true, one_block);
    tiny.push_back(PassOfTiny(epochs));
  }

  std::printf("{\"version\":\"%s\",\"solve\":%.3f,\"withProblem\":%.3f,\"solveByRange\":%.3f,\"tiny\":%.3f}\n",
              CERES_VERSION_STRING, one_block.solve.Mean(), one_block.whole.Mean(), many_blocks.solve.Mean(), Median(tiny));
  for (const Epoch& epoch : epochs) {
    const Pose &a = epoch.by_ceres, &b = epoch.by_tiny;
    std::printf("%.6f %.6f %.6f %.6f %.6f %.6f\n", a[0], a[1], a[2], b[0], b[1], b[2]);
  }
}
