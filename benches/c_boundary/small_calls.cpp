// Small calls, beside the twenty lines of Kruskal that a caller would otherwise write.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <random>
#include <umst.h>
#include <vector>

namespace {

// The graphs take turns, and are so many that the branch predictor cannot learn any of them.
constexpr int GRAPHS = 500;
constexpr double WIDTH = 0.1;

struct Graph {
    uint32_t vertices;
    std::vector<uint32_t> sources, targets;
    std::vector<double> lower, upper, weights;
};

// Random points in the plane, each joined to the next `reach` of them.
Graph draw(uint32_t vertices, uint32_t reach, std::mt19937_64 &random) {
    auto uniform = [&] { return std::ldexp(double(random() >> 11), -53); };
    std::vector<double> x(vertices), y(vertices);
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        x[vertex] = uniform();
        y[vertex] = uniform();
    }
    Graph graph{vertices, {}, {}, {}, {}, {}};
    for (uint32_t u = 0; u < vertices; u++) {
        for (uint32_t v = u + 1; v < vertices && v <= u + reach; v++) {
            double weight = std::hypot(x[u] - x[v], y[u] - y[v]);
            // The share of the interval that lies below the weight.
            double below = uniform();
            graph.sources.push_back(u);
            graph.targets.push_back(v);
            graph.weights.push_back(weight);
            graph.lower.push_back(weight * (1 - WIDTH * below));
            graph.upper.push_back(weight * (1 + WIDTH * (1 - below)));
        }
    }
    return graph;
}

// The weight of a minimum forest of the true weights. It reuses its arrays from call to call, as a
// careful caller would.
double kruskal(const Graph &graph) {
    static std::vector<std::pair<double, uint32_t>> order;
    static std::vector<uint32_t> parent;
    order.resize(graph.weights.size());
    parent.resize(graph.vertices);
    for (uint32_t edge = 0; edge < order.size(); edge++) order[edge] = {graph.weights[edge], edge};
    std::iota(parent.begin(), parent.end(), 0);
    std::sort(order.begin(), order.end(), [](auto &a, auto &b) { return a.first < b.first; });
    auto find = [&](uint32_t vertex) {
        while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
        return vertex;
    };
    double weight = 0;
    uint32_t components = graph.vertices;
    for (auto [length, edge] : order) {
        uint32_t u = find(graph.sources[edge]), v = find(graph.targets[edge]);
        if (u == v) continue;
        parent[u] = v;
        weight += length;
        if (--components == 1) break;
    }
    return weight;
}

int look_up(void *weights, uint32_t edge, double *lower, double *upper) {
    *lower = *upper = static_cast<double *>(weights)[edge];
    return 0;
}

// The microseconds that `solve` takes for a graph. It adds the trees' weights to `weight`.
template <class Solve> double timed(std::vector<Graph> &graphs, double &weight, Solve solve) {
    auto start = std::chrono::steady_clock::now();
    for (Graph &graph : graphs) weight += solve(graph);
    return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count() / GRAPHS;
}

} // namespace

// Stores the times of Kruskal and of umst for each of the `rounds`. Returns the number of edges, or 0
// if the trees differ in weight.
extern "C" size_t race(decltype(umst_solve) *solve, decltype(umst_result_free) *release,
                       uint32_t vertices, uint32_t reach, size_t rounds, double (*times)[2]) {
    std::mt19937_64 random;
    std::vector<Graph> graphs;
    while (graphs.size() < GRAPHS) graphs.push_back(draw(vertices, reach, random));
    auto uncertain = [&](Graph &graph) {
        umst_problem problem{};
        problem.vertices = vertices;
        problem.edges = graph.weights.size();
        problem.sources = graph.sources.data();
        problem.targets = graph.targets.data();
        problem.lower = graph.lower.data();
        problem.upper = graph.upper.data();
        umst_result *result;
        double weight = 0;
        if (solve(&problem, nullptr, look_up, graph.weights.data(), &result) == UMST_OK)
            for (size_t i = 0; i < result->tree_size; i++) weight += graph.weights[result->tree[i]];
        release(result);
        return weight;
    };
    double plain = 0, ours = 0;
    for (size_t round = 0; round < rounds; round++) {
        times[round][0] = timed(graphs, plain, kruskal);
        times[round][1] = timed(graphs, ours, uncertain);
    }
    return std::abs(plain - ours) < 1e-9 * plain ? graphs[0].weights.size() : 0;
}
