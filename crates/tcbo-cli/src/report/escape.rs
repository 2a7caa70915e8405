//! Keeps a user's text as text in Markdown and LaTeX.

pub(super) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '^' | '$' => {
                escaped.extend(['\\', c]);
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Symbols that pdfLaTeX has only in math mode, each followed by its command.
const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
    λ\lambda μ\mu µ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ∞\infty ≤\leq ≥\geq ≠\neq
    ≈\approx ±\pm ×\times ÷\div ·\cdot −- →\to ∈\in √\surd ‖\| °^\circ ¹^1 ²^2 ³^3 ₀_0 ₁_1 ₂_2";
/// The Latin letters that LaTeX's default font encoding lacks.
const MISSING_LATIN: &str = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

/// Needs no package, and compiles with pdfLaTeX whatever the text is.
pub(super) fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '`' => escaped += r"\textasciigrave{}",
            '|' => escaped += r"\textbar{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '"' => escaped += r"\texttt{\char34}",
            // At the start of a row these would be arguments of the command before.
            '[' | ']' | '*' => escaped.extend(['{', c, '}']),
            '-' | '\'' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
            '–' => escaped += r"\textendash{}",
            ' '..='~' | '—' | '‘' | '’' | '“' | '”' | '…' => escaped.push(c),
            'À'..='ſ' if c.is_alphabetic() && !MISSING_LATIN.contains(c) => escaped.push(c),
            _ => escaped += &beyond_latin(c),
        }
    }
    escaped
}

fn beyond_latin(c: char) -> String {
    match MATH.split_whitespace().find_map(|entry| entry.strip_prefix(c)) {
        Some(command) => format!("${{{command}}}$"),
        // XeLaTeX and LuaLaTeX set the character itself, and pdfLaTeX its code point.
        None => format!(r"{{\ifdefined\Umathchar {c}\else U+{:04X}\fi}}", u32::from(c)),
    }
}
