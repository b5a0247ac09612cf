//! A phrase's features, as an attribute-value matrix.

use serde::Serialize;

/// A feature structure.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Matrix {
    /// Its name, if it lies inside another and has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// If it stands in several places, the number that marks them. Only the first has its `rows`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tag: Option<u32>,
    /// In order of feature. A gap comes last, as the feature `/`.
    pub rows: Vec<MatrixRow>,
}

/// One feature, with its value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MatrixRow {
    pub feature: String,
    pub value: MatrixValue,
}

/// Serializes as a string, or as an object.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum MatrixValue {
    /// Such as `pl`, `+`, `?n` or `\x.hoot(x)`.
    Text(String),
    Matrix(Matrix),
}
