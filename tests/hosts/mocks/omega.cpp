// Omega's names, and the little of Kokkos that the lines use. The second of two cells is land.
#include <cstdio>
#include <fstream>
#include <memory>
#include <stdexcept>

#include "frazil_column.h"

#define KOKKOS_LAMBDA [=]
#define ABORT_ERROR(message) throw std::runtime_error(message)

constexpr int NCellsAll = 2, Levels = 5;
constexpr double RhoSw = 1026, Cp0Sw = 3991.86795711963, Pa2Db = 1e-4;

// Cells are adjacent in memory, as on a GPU.
template <class T> struct View {
    std::shared_ptr<T[]> values{new T[NCellsAll * Levels]()};
    T &operator()(int cell, int level = 0) const { return values[cell + NCellsAll * level]; }
    int stride(int axis) const { return axis ? NCellsAll : 1; }
};

namespace Kokkos {
template <class Body> void parallel_reduce(int count, Body body, int &sum) {
    sum = 0;
    for (int i = 0; i < count; ++i) body(i, sum);
}
}

int main() {
    View<double> PseudoThickness, AbsSalinity, ConservTemp, Pressure;
    View<double> FrazilHTend, FrazilSTend, FrazilTTend, AccMIce, AccEIce;
    struct { View<int> MinLayerCell, MaxLayerCell; } Layers, *VCoordPtr = &Layers;
    struct { double LayerMassFracMax = 0.1; } ComputeFrazilFormation;
    Layers.MaxLayerCell(0) = Levels - 2;
    Layers.MaxLayerCell(1) = -1;
    std::ifstream given("given.txt");
    for (auto &field : {PseudoThickness, AbsSalinity, ConservTemp, Pressure})
        for (int k = 0; k < Levels; ++k) given >> field(0, k);
#include "recipe.inc"
    for (auto &field : {FrazilHTend, FrazilSTend, FrazilTTend})
        for (int k = 0; k < Levels; ++k) std::printf("%.17g\n", field(0, k));
    std::printf("%.17g %.17g\n", AccMIce(0), AccEIce(0));
}
