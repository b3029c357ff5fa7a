//! Quaternion algebra on `[x, y, z, w]` arrays: slerp, and conversion to and from matrices.

use core::ops::Div;

use super::{triple, wide};
use crate::math::real::{Arithmetic, Wide};

/// Normalizes a quaternion. Zero gives the identity.
pub(crate) fn normalized<W: Wide>(mut quaternion: [W; 4]) -> [W; 4] {
    let length = wide::dot(&quaternion, &quaternion).root();
    if length > W::ZERO {
        wide::scale(&mut quaternion, W::ONE / length);
        quaternion
    } else {
        [W::ZERO, W::ZERO, W::ZERO, W::ONE]
    }
}

/// Spherical linear interpolation between unit quaternions, the short way round.
pub(crate) fn slerp<W: Wide>(mut from: [W; 4], to: [W; 4], t: W) -> [W; 4] {
    let cosine = wide::dot(&from, &to);
    let gap = cosine.abs().at_most(W::ONE) - W::ONE;
    let (back, ahead) = (sine_ratio(W::ONE - t, gap), sine_ratio(t, gap));
    let ahead = if cosine < W::ZERO { -ahead } else { ahead };
    from.iter_mut().zip(to).for_each(|(own, other)| *own = *own * back + other * ahead);
    from
}

/// `sin(t * angle) / sin(angle)` as a series in `gap`, which is `cos(angle) - 1`. Each term is
/// under half the one before, and neighbouring keys need two or three. See Eberly, "A Fast and
/// Accurate Algorithm for Computing SLERP", 2011.
fn sine_ratio<W: Wide>(t: W, gap: W) -> W {
    let (square, mut term, mut sum) = (t * t, t, t);
    for i in 1..24 {
        term = term * gap * (square - W::whole(i * i)) / W::whole(i * (2 * i + 1));
        sum = sum + term;
        if term.shifted(23).rounded() == 0 {
            break;
        }
    }
    sum
}

/// The rows of the rotation matrix of a quaternion of moderate length. Zero gives the identity.
pub(crate) fn to_matrix<T: Arithmetic + Div<Output = T>>([x, y, z, w]: [T; 4]) -> [[T; 3]; 3] {
    let square = triple::dot([x, y, z], [x, y, z]) + w * w;
    let factor = if square > T::ZERO { (T::ONE + T::ONE) / square } else { T::ZERO };
    let doubled @ [a, b, c] = triple::scale([x, y, z], factor);
    let ([xx, yy, zz], [xy, yz, zx]) = ([x * a, y * b, z * c], [x * b, y * c, z * a]);
    let [wx, wy, wz] = triple::scale(doubled, w);
    [
        [T::ONE - yy - zz, xy - wz, zx + wy],
        [xy + wz, T::ONE - zz - xx, yz - wx],
        [zx - wy, yz + wx, T::ONE - xx - yy],
    ]
}

/// The inverse of [`to_matrix`]. See Shepperd, "Quaternion from Rotation Matrix", 1978.
pub(crate) fn from_matrix<W: Wide>([[a, b, c], [d, e, f], [g, h, i]]: [[W; 3]; 3]) -> [W; 4] {
    // Each row is the quaternion times one of its components. The largest loses least to rounding.
    let rows = [
        [W::ONE + a - e - i, b + d, c + g, h - f],
        [b + d, W::ONE - a + e - i, f + h, c - g],
        [c + g, f + h, W::ONE - a - e + i, d - b],
        [h - f, c - g, d - b, W::ONE + a + e + i],
    ];
    let best =
        (1..4).fold(0, |best, row| if rows[row][row] > rows[best][best] { row } else { best });
    normalized(rows[best])
}
