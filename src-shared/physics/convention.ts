/** Shown beside every result: tools disagree on the sign, and a wrong guess goes unnoticed. */
export const CONVENTION = 'ρ = exp(−β Σ μⱼ Hⱼ) / Z';
export const OPERATOR_CONVENTION = 'ρ = exp(ln σ₀ + Σ λⱼ Fⱼ) / Z, λ = −βμ';
export const FILE_CONVENTION = 'ρ = exp(−H / k_B T) / Z';
