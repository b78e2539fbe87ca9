"""The working of the seismic checks, as the calculation note prints it."""

_SLIP = "[d_b|bar_diameter_mm] · [f_y|steel_strength_mpa]"
YIELD = (
    "[θ_y|yield_rotation_rad] = [φ_y|yield_curvature_per_m] · (([L_v|shear_span_mm]"
    f" + [a_v z|shift_mm]) / 3 + {_SLIP} / (8 · √[f_c|concrete_strength_mpa]))"
    " + 0.0014 · (1 + 1.5 · [h|height_mm] / [L_v|shear_span_mm])"
)
WRAP = (
    "[p|wrap_index] = min(2 · [t_f|wrap_thickness_mm] · [f_u|wrap_strength_mpa]"
    " / ([b|width_mm] · [f_c|concrete_strength_mpa]); 0.5 / 0.7)",
    "[c_f|frp_exponent] = [k_c|k_c] · [p|wrap_index] · (1 - 0.7 · [p|wrap_index])",
)
ROTATION = (
    "[θ_um|ultimate_rotation_rad] = 0.016 · 0.3^([ν|nu]) · ([ω'/ω|steel_balance]"
    " · [f_c|concrete_strength_mpa])^(0.225) · min(9; [L_v|shear_span_mm] / [h|height_mm])^(0.35)"
    " · 25^([c_s|tie_exponent] + [c_f|frp_exponent]) / [γ|divisor]"
)
LAP = (
    f"[l_ou|ultimate_lap_mm] = {_SLIP}"
    " / ((1.05 + 14.5 · [c|clamping]) · √[f_c|concrete_strength_mpa])",
    "[θ_u|ultimate_rotation_rad] = [θ_y|lapped_yield_rotation_rad]"
    " + [θ_pl|plastic_rotation_rad] · min(1; [l_o|lap_length_mm] / [l_ou|ultimate_lap_mm])",
)
TURNS = "[θ|demand] ≤ [θ_R|resistance]"
SHEAR = (
    "[M_E|end_moment_knm] = min([M_R|end_strength_knm]; [M_y|yield_moment_knm] · [θ|rotation_rad]"
    " / [θ_y|yield_rotation_rad])",
    "[V_Ed|demand] = max([M_E|end_moment_knm] / [L_v|shear_span_mm]; [V_E|stated_shear_kn])",
    "[V_R|resistance] = min(([V_N|strut_kn] + [k_μ|degradation] · ([V_c|concrete_kn]"
    " + [V_w|steel_kn] + [V_f|frp_kn])) / [γ_el|gamma_el]; [V_R,max|struts_kn])",
)
BARE_SECTION = (
    "[M_Ed|demand] = [M_E|end_moment_knm] · (1 - [l_w|wrapped_length_mm] / [L_v|shear_span_mm])",
    "[M_Ed|demand] ≤ [M_y|resistance]",
)
