mod bake;
mod error;
mod export;
mod implicit;
mod import;
mod model;
mod modelling;
mod render;
