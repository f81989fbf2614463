// Times the subgradient steps of a Held-Karp ascent with umst, and with the Prim or Kruskal that
// the author of a TSP solver would otherwise write. Each step adds a penalty at each city to its
// edges, and finds the minimum tree again.
//
// A distance is 1 to 21% above the straight line, which is its lower limit, and has no upper limit.
// The peers get every distance without a query. The penalties are computed once from the peer's
// trees, and both sides are then timed on the same ones.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <numeric>
#include <random>
#include <string>
#include <umst.h>
#include <vector>

// The library's functions. The bench passes them in, so that they are its own copy and use its
// allocator.
struct Library {
    decltype(umst_session_new) *session_new;
    decltype(umst_session_restart) *restart;
    decltype(umst_session_run) *run;
    decltype(umst_session_summary) *summary;
    decltype(umst_session_free) *session_free;
    const umst_options *options;
};

// Penalties given as offsets by vertex, or by edge; penalties that are drawn afresh in each step;
// and a graph of nearest neighbours.
enum Kind { BY_VERTEX, BY_EDGE, JUMPS, SPARSE };

namespace {

constexpr int STEPS = 300;
constexpr int CLUSTERS = 10;
constexpr int NEIGHBOURS = 10;

using Numbers = std::vector<double>;
using Point = std::pair<double, double>;

struct Graph {
    uint32_t cities;
    std::vector<uint32_t> sources, targets;
    Numbers lower, upper, weights;
    // All distances, row by row, unless the graph is sparse.
    Numbers table;
};

double uniform(std::mt19937_64 &random) { return std::ldexp(double(random() >> 11), -53); }

// The positions of the cities. `layout` is "uniform", "clusters", or the name of a TSPLIB file with
// coordinates.
std::vector<Point> place(const std::string &layout, uint32_t cities, std::mt19937_64 &random) {
    std::vector<Point> points;
    if (layout != "uniform" && layout != "clusters") {
        std::ifstream file(layout);
        for (std::string word; file >> word && word != "NODE_COORD_SECTION";) {}
        for (double number, x, y; file >> number >> x >> y;) points.push_back({x, y});
        return points;
    }
    std::normal_distribution<double> spread(0, 0.01);
    while (points.size() < cities) {
        Point next{uniform(random), uniform(random)};
        if (layout == "clusters" && points.size() >= CLUSTERS) {
            Point centre = points[points.size() % CLUSTERS];
            next = {centre.first + spread(random), centre.second + spread(random)};
        }
        points.push_back(next);
    }
    return points;
}

// The complete graph on the points, or if `is_sparse` the edges from each point to its nearest
// neighbours.
Graph join(const std::vector<Point> &points, bool is_sparse, std::mt19937_64 &random) {
    size_t n = points.size();
    auto line = [&](size_t u, size_t v) {
        return std::hypot(points[u].first - points[v].first, points[u].second - points[v].second);
    };
    // How far each point's edges reach.
    Numbers reach(n, INFINITY);
    Numbers row(n);
    for (size_t u = 0; is_sparse && u < n; u++) {
        for (size_t v = 0; v < n; v++) row[v] = line(u, v);
        std::nth_element(row.begin(), row.begin() + NEIGHBOURS, row.end());
        reach[u] = row[NEIGHBOURS];
    }
    Graph graph{uint32_t(n), {}, {}, {}, {}, {}, Numbers(is_sparse ? 0 : n * n)};
    for (uint32_t u = 0; u < n; u++) {
        for (uint32_t v = u + 1; v < n; v++) {
            if (line(u, v) > std::max(reach[u], reach[v])) continue;
            graph.sources.push_back(u);
            graph.targets.push_back(v);
            graph.lower.push_back(line(u, v));
            graph.upper.push_back(INFINITY);
            graph.weights.push_back(line(u, v) * (1.01 + 0.2 * uniform(random)));
            if (!is_sparse) graph.table[u * n + v] = graph.table[v * n + u] = graph.weights.back();
        }
    }
    return graph;
}

// The weight of a minimum tree under the penalties. It adds the tree's degrees to `degrees`, and so
// does `kruskal`.
double prim(const Graph &graph, const Numbers &penalties, std::vector<int> &degrees) {
    size_t n = graph.cities;
    Numbers key(n, INFINITY);
    std::vector<uint32_t> parent(n);
    std::vector<char> is_in(n);
    double weight = 0;
    for (uint32_t last = 0, size = 1; size < n; size++) {
        is_in[last] = true;
        uint32_t next = 0;
        double least = INFINITY;
        for (uint32_t city = 0; city < n; city++) {
            if (is_in[city]) continue;
            double length = graph.table[last * n + city] + penalties[last] + penalties[city];
            if (length < key[city]) {
                key[city] = length;
                parent[city] = last;
            }
            if (key[city] < least) {
                least = key[city];
                next = city;
            }
        }
        weight += least;
        degrees[next]++;
        degrees[parent[next]]++;
        last = next;
    }
    return weight;
}

double kruskal(const Graph &graph, const Numbers &penalties, std::vector<int> &degrees) {
    std::vector<std::pair<double, uint32_t>> order(graph.weights.size());
    for (uint32_t edge = 0; edge < order.size(); edge++)
        order[edge] = {graph.weights[edge] + penalties[graph.sources[edge]] + penalties[graph.targets[edge]], edge};
    std::sort(order.begin(), order.end(), [](auto &a, auto &b) { return a.first < b.first; });
    std::vector<uint32_t> parent(graph.cities);
    std::iota(parent.begin(), parent.end(), 0);
    auto find = [&](uint32_t city) {
        while (parent[city] != city) city = parent[city] = parent[parent[city]];
        return city;
    };
    double weight = 0;
    for (auto [length, edge] : order) {
        uint32_t u = graph.sources[edge], v = graph.targets[edge];
        uint32_t a = find(u), b = find(v);
        if (a == b) continue;
        parent[a] = b;
        weight += length;
        degrees[u]++;
        degrees[v]++;
    }
    return weight;
}

// The penalties of each step. The first step is half the mean edge, as Volgenant and Jonker take it.
template <class Peer>
std::vector<Numbers> ascend(const Graph &graph, Peer peer, bool jumps, std::mt19937_64 &random) {
    std::vector<Numbers> steps;
    Numbers penalties(graph.cities);
    for (double length = 0; steps.size() < size_t(jumps ? STEPS / 10 : STEPS); length *= jumps ? 1 : 0.98) {
        std::vector<int> degrees(graph.cities);
        double weight = peer(graph, penalties, degrees);
        if (steps.empty()) length = weight / (2 * graph.cities);
        steps.push_back(penalties);
        for (uint32_t city = 0; city < graph.cities; city++)
            penalties[city] = jumps ? 20 * length * uniform(random) : penalties[city] + length * (degrees[city] - 2);
    }
    return steps;
}

int look_up(void *weights, uint32_t edge, double *lower, double *upper) {
    *lower = *upper = static_cast<const double *>(weights)[edge];
    return 0;
}

class Session {
  public:
    Session(const Library &umst, const Graph &graph, const Numbers &lower) : umst_(umst) {
        umst_problem problem{};
        problem.vertices = graph.cities;
        problem.edges = lower.size();
        problem.sources = graph.sources.data();
        problem.targets = graph.targets.data();
        problem.lower = lower.data();
        problem.upper = graph.upper.data();
        umst.session_new(&problem, umst.options, &raw_);
    }
    ~Session() { umst_.session_free(raw_); }

    // Solves one step, and returns the weight of its tree. It counts the degrees too, so that it
    // does the same work as the peers.
    double solve(const Graph &graph, const umst_subproblem *step, const Numbers &weights) {
        umst_summary found;
        if ((step && umst_.restart(raw_, step)) || umst_.run(raw_, look_up, const_cast<double *>(weights.data())) ||
            umst_.summary(raw_, &found))
            return NAN;
        std::vector<int> degrees(graph.cities);
        for (size_t i = 0; i < found.tree_size; i++) {
            degrees[graph.sources[found.tree[i]]]++;
            degrees[graph.targets[found.tree[i]]]++;
        }
        queries += found.queries;
        return found.tree_weight;
    }

    size_t queries = 0;

  private:
    const Library &umst_;
    umst_session *raw_ = nullptr;
};

// Sets each edge's offset to the sum of the penalties at its ends.
void fill(const Graph &graph, const Numbers &penalties, Numbers &offsets) {
    offsets.resize(graph.lower.size());
    for (size_t edge = 0; edge < offsets.size(); edge++)
        offsets[edge] = penalties[graph.sources[edge]] + penalties[graph.targets[edge]];
}

// Solves all steps in one session, and returns the sum of the trees' weights.
double restart_each(const Library &umst, const Graph &graph, const std::vector<Numbers> &steps, bool by_edge,
                    size_t &queries) {
    Session session(umst, graph, graph.lower);
    double total = session.solve(graph, nullptr, graph.weights);
    Numbers offsets;
    for (size_t i = 1; i < steps.size(); i++) {
        umst_subproblem step{};
        if (by_edge) {
            fill(graph, steps[i], offsets);
            step.offsets = offsets.data();
        } else {
            step.vertex_offsets = steps[i].data();
        }
        total += session.solve(graph, &step, graph.weights);
    }
    queries = session.queries;
    return total;
}

template <class Work> double timed(double &seconds, Work work) {
    auto start = std::chrono::steady_clock::now();
    double total = work();
    seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return total;
}

// Solves each step in a new session. Adding the offsets to the limits beforehand is not timed.
double solve_afresh(const Library &umst, const Graph &graph, const std::vector<Numbers> &steps, double &seconds) {
    Numbers offsets;
    Numbers lower = graph.lower;
    Numbers weights = graph.weights;
    double total = 0;
    for (const Numbers &penalties : steps) {
        fill(graph, penalties, offsets);
        for (size_t edge = 0; edge < offsets.size(); edge++) {
            lower[edge] = graph.lower[edge] + offsets[edge];
            weights[edge] = graph.weights[edge] + offsets[edge];
        }
        total += timed(seconds, [&] { return Session(umst, graph, lower).solve(graph, nullptr, weights); });
    }
    return total;
}

} // namespace

// Adds the seconds of the peer and of umst for each of the `rounds` to `times`, and stores the cities, the
// edges and the queries in `counts`. Returns whether there are cities, and the trees agree in weight.
extern "C" bool race(const Library *umst, const char *layout, uint32_t cities, Kind kind, size_t rounds,
                     double (*times)[2], size_t *counts) {
    std::mt19937_64 random;
    Graph graph = join(place(layout, cities, random), kind == SPARSE, random);
    if (graph.cities < 2) return false;
    auto peer = kind == SPARSE ? kruskal : prim;
    std::vector<Numbers> steps = ascend(graph, peer, kind == JUMPS, random);
    counts[0] = graph.cities;
    counts[1] = graph.lower.size();
    auto solve_by_peer = [&] {
        double total = 0;
        for (const Numbers &penalties : steps) {
            std::vector<int> degrees(graph.cities);
            total += peer(graph, penalties, degrees);
        }
        return total;
    };
    for (size_t round = 0; round < rounds; round++) {
        double theirs = kind == JUMPS ? solve_afresh(*umst, graph, steps, times[round][0])
                                      : timed(times[round][0], solve_by_peer);
        double ours = timed(times[round][1], [&] { return restart_each(*umst, graph, steps, kind == BY_EDGE, counts[2]); });
        if (!(std::abs(ours - theirs) <= 1e-9 * std::abs(theirs))) return false;
    }
    return true;
}
