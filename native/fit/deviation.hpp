// The kriging standard deviation: σ²(x) = φ(0) - kᵀA⁻¹k + uᵀ(PᵀA⁻¹P)⁻¹u, with kᵢ = φ(|x - yᵢ|) and u = p(x) - PᵀA⁻¹k.
//
// A solve for each target would cost far too much. But far data matter only through their means, so a group of targets
// is kriged from lumps of sites, which grow with the distance. Their number doubles until the result has settled.
#pragma once

#include "fit/prediction.hpp"

namespace fmm::fit {

void findDeviations(Job& job, Script& script, const Profile& profile, const Model& model, const Cloud& targets,
                    std::span<double> deviations, Portion progress);

}  // namespace fmm::fit
